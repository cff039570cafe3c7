CREATE TABLE `approvals` (
	`seq` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`turn_id` text NOT NULL,
	`body` text NOT NULL
);
CREATE UNIQUE INDEX `approvals_id_unique` ON `approvals` (`id`);
CREATE INDEX `approvals_turn` ON `approvals` (`turn_id`);
CREATE TABLE `contexts` (
	`agent` text PRIMARY KEY NOT NULL,
	`body` text NOT NULL
) WITHOUT ROWID;
CREATE TABLE `events` (
	`seq` integer PRIMARY KEY NOT NULL,
	`body` text NOT NULL
);
CREATE TABLE `file_pieces` (
	`file_id` text NOT NULL,
	`order` integer NOT NULL,
	`bytes` blob NOT NULL,
	PRIMARY KEY(`file_id`, `order`)
);
CREATE TABLE `files` (
	`id` text PRIMARY KEY NOT NULL,
	`body` text NOT NULL
);
CREATE TABLE `items` (
	`position` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`body` text NOT NULL,
	`origin` text
);
CREATE UNIQUE INDEX `items_id_unique` ON `items` (`id`);
CREATE TABLE `notes` (
	`name` text PRIMARY KEY NOT NULL,
	`body` text NOT NULL
) WITHOUT ROWID;
CREATE TABLE `parts` (
	`slot` integer PRIMARY KEY NOT NULL,
	`body` text NOT NULL
);
CREATE TABLE `thread` (
	`id` integer PRIMARY KEY NOT NULL,
	`body` text NOT NULL
);
CREATE TABLE `timers` (
	`name` text PRIMARY KEY NOT NULL,
	`at` integer NOT NULL,
	`started` integer NOT NULL,
	`failures` integer NOT NULL
) WITHOUT ROWID;
CREATE TABLE `turns` (
	`position` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`body` text NOT NULL,
	`ended_at` integer
);
CREATE UNIQUE INDEX `turns_id_unique` ON `turns` (`id`);
CREATE INDEX `turns_open` ON `turns` (`position`) WHERE ended_at is null;
INSERT INTO contexts VALUES ('keeper', '{"list":[]}');
INSERT INTO events VALUES (1, '{"type":"thread.created","thread":{"key":"slack:C1:1797853644.137000","title":"hello","status":"active","agent":"keeper","agentState":{},"preferences":{},"participants":["slack:UMEMBER"],"startsAt":0,"createdAt":1797853644634,"platform":"slack"},"seq":1,"at":1797853644634}');
INSERT INTO events VALUES (2, '{"type":"item.created","item":{"id":"slack:1797853644.137000","role":"user","parts":[{"type":"text","text":"hello","state":"done","id":"slack:1797853644.137000.0"}],"metadata":{"turnId":"77be290c-5256-4f21-ad8f-3e916d202293","position":2,"createdAt":1797853644634,"author":{"id":"slack:UMEMBER","name":"name-of-UMEMBER"},"platform":"slack"}},"seq":2,"at":1797853644634}');
INSERT INTO events VALUES (3, '{"type":"turn.created","turn":{"agent":"keeper","id":"77be290c-5256-4f21-ad8f-3e916d202293","status":"queued","triggerId":"slack:1797853644.137000","position":2,"steps":[],"createdAt":1797853644634},"seq":3,"at":1797853644634}');
INSERT INTO events VALUES (4, '{"type":"turn.status.changed","turnId":"77be290c-5256-4f21-ad8f-3e916d202293","status":"running","seq":4,"at":1797853644636}');
INSERT INTO events VALUES (5, '{"type":"item.created","item":{"id":"914d6531-a97f-4d8c-86ee-d26b834fa91e","role":"assistant","parts":[],"metadata":{"turnId":"77be290c-5256-4f21-ad8f-3e916d202293","position":3,"createdAt":1797853644636,"author":{"id":"agent:keeper","name":"keeper"}}},"seq":5,"at":1797853644636}');
INSERT INTO events VALUES (6, '{"type":"context.created","agent":"keeper","context":{"list":[]},"seq":6,"at":1797853644639}');
INSERT INTO events VALUES (7, '{"type":"step.created","turnId":"77be290c-5256-4f21-ad8f-3e916d202293","seq":7,"at":1797853644639}');
INSERT INTO events VALUES (8, '{"type":"part.updated","turnId":"77be290c-5256-4f21-ad8f-3e916d202293","itemId":"914d6531-a97f-4d8c-86ee-d26b834fa91e","part":{"id":"914d6531-a97f-4d8c-86ee-d26b834fa91e.1","type":"text","text":"Heard hello","state":"done"},"seq":8,"at":1797853644680}');
INSERT INTO events VALUES (9, '{"type":"step.status.changed","turnId":"77be290c-5256-4f21-ad8f-3e916d202293","status":"completed","usage":{"inputTokens":10,"outputTokens":5,"model":"openai-compatible/fake-model"},"seq":9,"at":1797853644681}');
INSERT INTO events VALUES (10, '{"type":"turn.status.changed","turnId":"77be290c-5256-4f21-ad8f-3e916d202293","status":"completed","seq":10,"at":1797853644681}');
INSERT INTO events VALUES (11, '{"type":"item.created","item":{"id":"slack:1797853644.766000","role":"user","parts":[{"type":"text","text":"again","state":"done","id":"slack:1797853644.766000.0"}],"metadata":{"turnId":"d015334a-58ea-4ea3-8e6a-a9c2e41eee5c","position":11,"createdAt":1797853644796,"author":{"id":"slack:UMEMBER","name":"name-of-UMEMBER"},"platform":"slack"}},"seq":11,"at":1797853644796}');
INSERT INTO events VALUES (12, '{"type":"turn.created","turn":{"agent":"keeper","id":"d015334a-58ea-4ea3-8e6a-a9c2e41eee5c","status":"queued","triggerId":"slack:1797853644.766000","position":11,"steps":[],"createdAt":1797853644796},"seq":12,"at":1797853644796}');
INSERT INTO events VALUES (13, '{"type":"turn.status.changed","turnId":"d015334a-58ea-4ea3-8e6a-a9c2e41eee5c","status":"running","seq":13,"at":1797853644797}');
INSERT INTO events VALUES (14, '{"type":"item.created","item":{"id":"2831b7b1-3773-4827-990a-0ad2d9d5b06e","role":"assistant","parts":[],"metadata":{"turnId":"d015334a-58ea-4ea3-8e6a-a9c2e41eee5c","position":12,"createdAt":1797853644797,"author":{"id":"agent:keeper","name":"keeper"}}},"seq":14,"at":1797853644797}');
INSERT INTO events VALUES (15, '{"type":"step.created","turnId":"d015334a-58ea-4ea3-8e6a-a9c2e41eee5c","seq":15,"at":1797853644797}');
INSERT INTO events VALUES (16, '{"type":"part.updated","turnId":"d015334a-58ea-4ea3-8e6a-a9c2e41eee5c","itemId":"2831b7b1-3773-4827-990a-0ad2d9d5b06e","part":{"id":"2831b7b1-3773-4827-990a-0ad2d9d5b06e.1","type":"text","text":"Heard again","state":"done"},"seq":16,"at":1797853644816}');
INSERT INTO events VALUES (17, '{"type":"step.status.changed","turnId":"d015334a-58ea-4ea3-8e6a-a9c2e41eee5c","status":"completed","usage":{"inputTokens":10,"outputTokens":5,"model":"openai-compatible/fake-model"},"seq":17,"at":1797853644817}');
INSERT INTO events VALUES (18, '{"type":"turn.status.changed","turnId":"d015334a-58ea-4ea3-8e6a-a9c2e41eee5c","status":"completed","seq":18,"at":1797853644817}');
INSERT INTO items VALUES (2, 'slack:1797853644.137000', '{"id":"slack:1797853644.137000","role":"user","metadata":{"turnId":"77be290c-5256-4f21-ad8f-3e916d202293","position":2,"createdAt":1797853644634,"author":{"id":"slack:UMEMBER","name":"name-of-UMEMBER"},"platform":"slack"}}', '{"platform":"slack","reply":{"ts":"1797853644.137000","user":"UMEMBER","team":"T1"},"hasEarlier":false}');
INSERT INTO items VALUES (3, '914d6531-a97f-4d8c-86ee-d26b834fa91e', '{"id":"914d6531-a97f-4d8c-86ee-d26b834fa91e","role":"assistant","metadata":{"turnId":"77be290c-5256-4f21-ad8f-3e916d202293","position":3,"createdAt":1797853644636,"author":{"id":"agent:keeper","name":"keeper"}}}', NULL);
INSERT INTO items VALUES (11, 'slack:1797853644.766000', '{"id":"slack:1797853644.766000","role":"user","metadata":{"turnId":"d015334a-58ea-4ea3-8e6a-a9c2e41eee5c","position":11,"createdAt":1797853644796,"author":{"id":"slack:UMEMBER","name":"name-of-UMEMBER"},"platform":"slack"}}', '{"platform":"slack","reply":{"ts":"1797853644.766000","user":"UMEMBER","team":"T1"},"hasEarlier":false}');
INSERT INTO items VALUES (12, '2831b7b1-3773-4827-990a-0ad2d9d5b06e', '{"id":"2831b7b1-3773-4827-990a-0ad2d9d5b06e","role":"assistant","metadata":{"turnId":"d015334a-58ea-4ea3-8e6a-a9c2e41eee5c","position":12,"createdAt":1797853644797,"author":{"id":"agent:keeper","name":"keeper"}}}', NULL);
INSERT INTO notes VALUES ('copied', '18');
INSERT INTO notes VALUES ('outbox', '{"owed":[{"turnId":"d015334a-58ea-4ea3-8e6a-a9c2e41eee5c","approvals":[],"sent":{},"forms":{}}],"cursor":18,"atOnce":{"owed":[]},"runs":[],"joined":true,"reply":{"ts":"1797853644.766000","user":"UMEMBER","team":"T1"},"cards":[],"litter":[],"attempt":{"key":"text:0:0","marker":"d015334a58ea65842944","becomes":{"state":"done","shown":{"length":11,"hash":616147195}},"at":1797853644908,"turnId":"d015334a-58ea-4ea3-8e6a-a9c2e41eee5c"},"lastId":"1797853644.758000"}');
INSERT INTO parts VALUES (20000, '{"type":"text","text":"hello","state":"done","id":"slack:1797853644.137000.0"}');
INSERT INTO parts VALUES (30000, '{"id":"914d6531-a97f-4d8c-86ee-d26b834fa91e.0","type":"step-start"}');
INSERT INTO parts VALUES (30001, '{"id":"914d6531-a97f-4d8c-86ee-d26b834fa91e.1","type":"text","text":"Heard hello","state":"done"}');
INSERT INTO parts VALUES (110000, '{"type":"text","text":"again","state":"done","id":"slack:1797853644.766000.0"}');
INSERT INTO parts VALUES (120000, '{"id":"2831b7b1-3773-4827-990a-0ad2d9d5b06e.0","type":"step-start"}');
INSERT INTO parts VALUES (120001, '{"id":"2831b7b1-3773-4827-990a-0ad2d9d5b06e.1","type":"text","text":"Heard again","state":"done"}');
INSERT INTO thread VALUES (1, '{"key":"slack:C1:1797853644.137000","title":"hello","status":"active","agent":"keeper","agentState":{},"preferences":{},"participants":["slack:UMEMBER"],"startsAt":0,"createdAt":1797853644634,"platform":"slack"}');
INSERT INTO timers VALUES ('deliver', 1797853649796, 1, 0);
INSERT INTO turns VALUES (2, '77be290c-5256-4f21-ad8f-3e916d202293', '{"startedAt":1797853644636,"agent":"keeper","id":"77be290c-5256-4f21-ad8f-3e916d202293","status":"completed","triggerId":"slack:1797853644.137000","position":2,"steps":[{"status":"completed","firstPart":0,"startedAt":1797853644639,"usage":{"inputTokens":10,"outputTokens":5,"model":"openai-compatible/fake-model"},"endedAt":1797853644681}],"createdAt":1797853644634,"answerId":"914d6531-a97f-4d8c-86ee-d26b834fa91e","endedAt":1797853644681}', 1797853644681);
INSERT INTO turns VALUES (11, 'd015334a-58ea-4ea3-8e6a-a9c2e41eee5c', '{"startedAt":1797853644797,"agent":"keeper","id":"d015334a-58ea-4ea3-8e6a-a9c2e41eee5c","status":"completed","triggerId":"slack:1797853644.766000","position":11,"steps":[{"status":"completed","firstPart":0,"startedAt":1797853644797,"usage":{"inputTokens":10,"outputTokens":5,"model":"openai-compatible/fake-model"},"endedAt":1797853644817}],"createdAt":1797853644796,"answerId":"2831b7b1-3773-4827-990a-0ad2d9d5b06e","endedAt":1797853644817}', 1797853644817);
