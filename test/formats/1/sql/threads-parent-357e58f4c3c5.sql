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
INSERT INTO events VALUES (1, '{"type":"thread.created","thread":{"key":"parent~357e58f4c3c5","title":"Errand","status":"active","agent":"keeper","agentState":{},"preferences":{},"participants":[],"startsAt":0,"createdAt":1797853644869,"parent":"parent","depth":1},"seq":1,"at":1797853644869}');
INSERT INTO events VALUES (2, '{"type":"item.created","item":{"id":"task","role":"user","parts":[{"type":"text","text":"errand","state":"done","id":"task.0"}],"metadata":{"turnId":"a0765fcf-5cb7-4f1b-99a2-66ce6904fffe","position":2,"createdAt":1797853644870,"author":{"id":"key:admin"}}},"seq":2,"at":1797853644870}');
INSERT INTO events VALUES (3, '{"type":"turn.created","turn":{"agent":"keeper","id":"a0765fcf-5cb7-4f1b-99a2-66ce6904fffe","status":"queued","triggerId":"task","position":2,"steps":[],"createdAt":1797853644870},"seq":3,"at":1797853644870}');
INSERT INTO events VALUES (4, '{"type":"turn.status.changed","turnId":"a0765fcf-5cb7-4f1b-99a2-66ce6904fffe","status":"running","seq":4,"at":1797853644871}');
INSERT INTO events VALUES (5, '{"type":"item.created","item":{"id":"686f88c9-f74e-4246-aabc-32d191f8c8dc","role":"assistant","parts":[],"metadata":{"turnId":"a0765fcf-5cb7-4f1b-99a2-66ce6904fffe","position":3,"createdAt":1797853644871,"author":{"id":"agent:keeper","name":"keeper"}}},"seq":5,"at":1797853644871}');
INSERT INTO events VALUES (6, '{"type":"context.created","agent":"keeper","context":{"list":[]},"seq":6,"at":1797853644872}');
INSERT INTO events VALUES (7, '{"type":"step.created","turnId":"a0765fcf-5cb7-4f1b-99a2-66ce6904fffe","seq":7,"at":1797853644872}');
INSERT INTO events VALUES (8, '{"type":"part.updated","turnId":"a0765fcf-5cb7-4f1b-99a2-66ce6904fffe","itemId":"686f88c9-f74e-4246-aabc-32d191f8c8dc","part":{"id":"686f88c9-f74e-4246-aabc-32d191f8c8dc.1","type":"text","text":"Heard errand","state":"done"},"seq":8,"at":1797853644887}');
INSERT INTO events VALUES (9, '{"type":"step.status.changed","turnId":"a0765fcf-5cb7-4f1b-99a2-66ce6904fffe","status":"completed","usage":{"inputTokens":10,"outputTokens":5,"model":"openai-compatible/fake-model"},"seq":9,"at":1797853644887}');
INSERT INTO events VALUES (10, '{"type":"turn.status.changed","turnId":"a0765fcf-5cb7-4f1b-99a2-66ce6904fffe","status":"completed","seq":10,"at":1797853644887}');
INSERT INTO items VALUES (2, 'task', '{"id":"task","role":"user","metadata":{"turnId":"a0765fcf-5cb7-4f1b-99a2-66ce6904fffe","position":2,"createdAt":1797853644870,"author":{"id":"key:admin"}}}', NULL);
INSERT INTO items VALUES (3, '686f88c9-f74e-4246-aabc-32d191f8c8dc', '{"id":"686f88c9-f74e-4246-aabc-32d191f8c8dc","role":"assistant","metadata":{"turnId":"a0765fcf-5cb7-4f1b-99a2-66ce6904fffe","position":3,"createdAt":1797853644871,"author":{"id":"agent:keeper","name":"keeper"}}}', NULL);
INSERT INTO notes VALUES ('copied', '10');
INSERT INTO parts VALUES (20000, '{"type":"text","text":"errand","state":"done","id":"task.0"}');
INSERT INTO parts VALUES (30000, '{"id":"686f88c9-f74e-4246-aabc-32d191f8c8dc.0","type":"step-start"}');
INSERT INTO parts VALUES (30001, '{"id":"686f88c9-f74e-4246-aabc-32d191f8c8dc.1","type":"text","text":"Heard errand","state":"done"}');
INSERT INTO thread VALUES (1, '{"key":"parent~357e58f4c3c5","title":"Errand","status":"active","agent":"keeper","agentState":{},"preferences":{},"participants":[],"startsAt":0,"createdAt":1797853644869,"parent":"parent","depth":1}');
INSERT INTO turns VALUES (2, 'a0765fcf-5cb7-4f1b-99a2-66ce6904fffe', '{"startedAt":1797853644871,"agent":"keeper","id":"a0765fcf-5cb7-4f1b-99a2-66ce6904fffe","status":"completed","triggerId":"task","position":2,"steps":[{"status":"completed","firstPart":0,"startedAt":1797853644872,"usage":{"inputTokens":10,"outputTokens":5,"model":"openai-compatible/fake-model"},"endedAt":1797853644887}],"createdAt":1797853644870,"answerId":"686f88c9-f74e-4246-aabc-32d191f8c8dc","endedAt":1797853644887}', 1797853644887);
