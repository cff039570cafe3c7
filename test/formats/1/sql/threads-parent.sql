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
INSERT INTO events VALUES (1, '{"type":"thread.created","thread":{"key":"parent","title":"delegate errand","status":"active","agent":"keeper","agentState":{},"preferences":{},"participants":[],"startsAt":0,"createdAt":1797853644842},"seq":1,"at":1797853644842}');
INSERT INTO events VALUES (2, '{"type":"item.created","item":{"id":"5e87fe77-1816-4162-918b-9c0aab8380ad","role":"user","parts":[{"type":"text","text":"delegate errand","state":"done","id":"5e87fe77-1816-4162-918b-9c0aab8380ad.0"}],"metadata":{"turnId":"a3928e8c-3262-472f-927c-5a071a667e4b","position":2,"createdAt":1797853644842,"author":{"id":"key:admin"}}},"seq":2,"at":1797853644842}');
INSERT INTO events VALUES (3, '{"type":"turn.created","turn":{"agent":"keeper","id":"a3928e8c-3262-472f-927c-5a071a667e4b","status":"queued","triggerId":"5e87fe77-1816-4162-918b-9c0aab8380ad","position":2,"steps":[],"createdAt":1797853644842},"seq":3,"at":1797853644842}');
INSERT INTO events VALUES (4, '{"type":"turn.status.changed","turnId":"a3928e8c-3262-472f-927c-5a071a667e4b","status":"running","seq":4,"at":1797853644844}');
INSERT INTO events VALUES (5, '{"type":"item.created","item":{"id":"9050ced5-99a2-4cbb-b8b2-aeea374e5c8f","role":"assistant","parts":[],"metadata":{"turnId":"a3928e8c-3262-472f-927c-5a071a667e4b","position":3,"createdAt":1797853644844,"author":{"id":"agent:keeper","name":"keeper"}}},"seq":5,"at":1797853644844}');
INSERT INTO events VALUES (6, '{"type":"context.created","agent":"keeper","context":{"list":[]},"seq":6,"at":1797853644844}');
INSERT INTO events VALUES (7, '{"type":"step.created","turnId":"a3928e8c-3262-472f-927c-5a071a667e4b","seq":7,"at":1797853644844}');
INSERT INTO events VALUES (8, '{"type":"part.updated","turnId":"a3928e8c-3262-472f-927c-5a071a667e4b","itemId":"9050ced5-99a2-4cbb-b8b2-aeea374e5c8f","part":{"id":"9050ced5-99a2-4cbb-b8b2-aeea374e5c8f.1","type":"reasoning","text":"A tool can do that.","state":"done"},"seq":8,"at":1797853644860}');
INSERT INTO events VALUES (9, '{"type":"part.updated","turnId":"a3928e8c-3262-472f-927c-5a071a667e4b","itemId":"9050ced5-99a2-4cbb-b8b2-aeea374e5c8f","part":{"type":"dynamic-tool","toolCallId":"call_26365f36ab7a41b8be88c8e0","toolName":"start_agent","input":{"title":"Errand","prompt":"errand"},"state":"input-available","id":"9050ced5-99a2-4cbb-b8b2-aeea374e5c8f.2"},"seq":9,"at":1797853644862}');
INSERT INTO events VALUES (10, '{"type":"step.status.changed","turnId":"a3928e8c-3262-472f-927c-5a071a667e4b","status":"acting","usage":{"inputTokens":10,"outputTokens":5,"model":"openai-compatible/fake-model"},"seq":10,"at":1797853644862}');
INSERT INTO events VALUES (11, '{"type":"part.updated","turnId":"a3928e8c-3262-472f-927c-5a071a667e4b","itemId":"9050ced5-99a2-4cbb-b8b2-aeea374e5c8f","part":{"type":"dynamic-tool","toolCallId":"call_26365f36ab7a41b8be88c8e0","toolName":"start_agent","input":{"title":"Errand","prompt":"errand"},"state":"input-available","id":"9050ced5-99a2-4cbb-b8b2-aeea374e5c8f.2","startedAt":1797853644863},"seq":11,"at":1797853644863}');
INSERT INTO events VALUES (12, '{"type":"part.updated","turnId":"a3928e8c-3262-472f-927c-5a071a667e4b","itemId":"9050ced5-99a2-4cbb-b8b2-aeea374e5c8f","part":{"id":"9050ced5-99a2-4cbb-b8b2-aeea374e5c8f.3","type":"data-child","data":{"key":"parent~357e58f4c3c5","title":"Errand","agent":"keeper","status":"running"}},"seq":12,"at":1797853644865}');
INSERT INTO events VALUES (13, '{"type":"part.updated","turnId":"a3928e8c-3262-472f-927c-5a071a667e4b","itemId":"9050ced5-99a2-4cbb-b8b2-aeea374e5c8f","part":{"type":"dynamic-tool","toolCallId":"call_26365f36ab7a41b8be88c8e0","toolName":"start_agent","input":{"title":"Errand","prompt":"errand"},"state":"output-available","id":"9050ced5-99a2-4cbb-b8b2-aeea374e5c8f.2","startedAt":1797853644863,"output":{"key":"parent~357e58f4c3c5"},"endedAt":1797853644875},"seq":13,"at":1797853644875}');
INSERT INTO events VALUES (14, '{"type":"step.status.changed","turnId":"a3928e8c-3262-472f-927c-5a071a667e4b","status":"completed","seq":14,"at":1797853644875}');
INSERT INTO events VALUES (15, '{"type":"step.created","turnId":"a3928e8c-3262-472f-927c-5a071a667e4b","seq":15,"at":1797853644875}');
INSERT INTO events VALUES (16, '{"type":"part.updated","turnId":"a3928e8c-3262-472f-927c-5a071a667e4b","itemId":"9050ced5-99a2-4cbb-b8b2-aeea374e5c8f","part":{"id":"9050ced5-99a2-4cbb-b8b2-aeea374e5c8f.3","type":"data-child","data":{"key":"parent~357e58f4c3c5","title":"Errand","agent":"keeper","status":"completed"}},"seq":16,"at":1797853644901}');
INSERT INTO events VALUES (17, '{"type":"part.updated","turnId":"a3928e8c-3262-472f-927c-5a071a667e4b","itemId":"9050ced5-99a2-4cbb-b8b2-aeea374e5c8f","part":{"id":"9050ced5-99a2-4cbb-b8b2-aeea374e5c8f.5","type":"text","text":"Done.","state":"streaming"},"seq":17,"at":1797853644901}');
INSERT INTO events VALUES (18, '{"type":"part.updated","turnId":"a3928e8c-3262-472f-927c-5a071a667e4b","itemId":"9050ced5-99a2-4cbb-b8b2-aeea374e5c8f","part":{"id":"9050ced5-99a2-4cbb-b8b2-aeea374e5c8f.5","type":"text","text":"Done.","state":"done"},"seq":18,"at":1797853644909}');
INSERT INTO events VALUES (19, '{"type":"step.status.changed","turnId":"a3928e8c-3262-472f-927c-5a071a667e4b","status":"completed","usage":{"inputTokens":30,"outputTokens":2,"model":"openai-compatible/fake-model"},"seq":19,"at":1797853644909}');
INSERT INTO events VALUES (20, '{"type":"turn.status.changed","turnId":"a3928e8c-3262-472f-927c-5a071a667e4b","status":"completed","seq":20,"at":1797853644909}');
INSERT INTO events VALUES (21, '{"type":"item.created","item":{"id":"a0765fcf-5cb7-4f1b-99a2-66ce6904fffe","role":"user","parts":[{"type":"text","text":"The answer of the child thread \"Errand\"","state":"done","id":"a0765fcf-5cb7-4f1b-99a2-66ce6904fffe.0"}],"metadata":{"turnId":"6f248733-92a2-412f-98cd-f087f5b030c1","position":21,"createdAt":1797853644913,"author":{"id":"key:admin"}}},"seq":21,"at":1797853644913}');
INSERT INTO events VALUES (22, '{"type":"turn.created","turn":{"agent":"threadline","kind":"command","id":"6f248733-92a2-412f-98cd-f087f5b030c1","status":"queued","triggerId":"a0765fcf-5cb7-4f1b-99a2-66ce6904fffe","position":21,"steps":[],"createdAt":1797853644913},"seq":22,"at":1797853644913}');
INSERT INTO events VALUES (23, '{"type":"turn.status.changed","turnId":"6f248733-92a2-412f-98cd-f087f5b030c1","status":"running","seq":23,"at":1797853644913}');
INSERT INTO events VALUES (24, '{"type":"item.created","item":{"id":"5f7327e5-15e6-4219-ac03-0f39414fe27d","role":"assistant","parts":[{"type":"text","text":"Heard errand","state":"done","id":"5f7327e5-15e6-4219-ac03-0f39414fe27d.0"},{"type":"data-context","data":{"title":"The answer of the child thread \"Errand\"","text":"Heard errand"},"id":"5f7327e5-15e6-4219-ac03-0f39414fe27d.1"}],"metadata":{"turnId":"6f248733-92a2-412f-98cd-f087f5b030c1","position":22,"createdAt":1797853644913,"author":{"id":"agent:threadline","name":"threadline"}}},"seq":24,"at":1797853644913}');
INSERT INTO events VALUES (25, '{"type":"turn.status.changed","turnId":"6f248733-92a2-412f-98cd-f087f5b030c1","status":"completed","seq":25,"at":1797853644913}');
INSERT INTO items VALUES (2, '5e87fe77-1816-4162-918b-9c0aab8380ad', '{"id":"5e87fe77-1816-4162-918b-9c0aab8380ad","role":"user","metadata":{"turnId":"a3928e8c-3262-472f-927c-5a071a667e4b","position":2,"createdAt":1797853644842,"author":{"id":"key:admin"}}}', NULL);
INSERT INTO items VALUES (3, '9050ced5-99a2-4cbb-b8b2-aeea374e5c8f', '{"id":"9050ced5-99a2-4cbb-b8b2-aeea374e5c8f","role":"assistant","metadata":{"turnId":"a3928e8c-3262-472f-927c-5a071a667e4b","position":3,"createdAt":1797853644844,"author":{"id":"agent:keeper","name":"keeper"}}}', NULL);
INSERT INTO items VALUES (21, 'a0765fcf-5cb7-4f1b-99a2-66ce6904fffe', '{"id":"a0765fcf-5cb7-4f1b-99a2-66ce6904fffe","role":"user","metadata":{"turnId":"6f248733-92a2-412f-98cd-f087f5b030c1","position":21,"createdAt":1797853644913,"author":{"id":"key:admin"}}}', NULL);
INSERT INTO items VALUES (22, '5f7327e5-15e6-4219-ac03-0f39414fe27d', '{"id":"5f7327e5-15e6-4219-ac03-0f39414fe27d","role":"assistant","metadata":{"turnId":"6f248733-92a2-412f-98cd-f087f5b030c1","position":22,"createdAt":1797853644913,"author":{"id":"agent:threadline","name":"threadline"}}}', NULL);
INSERT INTO notes VALUES ('copied', '25');
INSERT INTO parts VALUES (20000, '{"type":"text","text":"delegate errand","state":"done","id":"5e87fe77-1816-4162-918b-9c0aab8380ad.0"}');
INSERT INTO parts VALUES (30000, '{"id":"9050ced5-99a2-4cbb-b8b2-aeea374e5c8f.0","type":"step-start"}');
INSERT INTO parts VALUES (30001, '{"id":"9050ced5-99a2-4cbb-b8b2-aeea374e5c8f.1","type":"reasoning","text":"A tool can do that.","state":"done"}');
INSERT INTO parts VALUES (30002, '{"type":"dynamic-tool","toolCallId":"call_26365f36ab7a41b8be88c8e0","toolName":"start_agent","input":{"title":"Errand","prompt":"errand"},"state":"output-available","id":"9050ced5-99a2-4cbb-b8b2-aeea374e5c8f.2","startedAt":1797853644863,"output":{"key":"parent~357e58f4c3c5"},"endedAt":1797853644875}');
INSERT INTO parts VALUES (30003, '{"id":"9050ced5-99a2-4cbb-b8b2-aeea374e5c8f.3","type":"data-child","data":{"key":"parent~357e58f4c3c5","title":"Errand","agent":"keeper","status":"completed"}}');
INSERT INTO parts VALUES (30004, '{"id":"9050ced5-99a2-4cbb-b8b2-aeea374e5c8f.4","type":"step-start"}');
INSERT INTO parts VALUES (30005, '{"id":"9050ced5-99a2-4cbb-b8b2-aeea374e5c8f.5","type":"text","text":"Done.","state":"done"}');
INSERT INTO parts VALUES (210000, '{"type":"text","text":"The answer of the child thread \"Errand\"","state":"done","id":"a0765fcf-5cb7-4f1b-99a2-66ce6904fffe.0"}');
INSERT INTO parts VALUES (220000, '{"type":"text","text":"Heard errand","state":"done","id":"5f7327e5-15e6-4219-ac03-0f39414fe27d.0"}');
INSERT INTO parts VALUES (220001, '{"type":"data-context","data":{"title":"The answer of the child thread \"Errand\"","text":"Heard errand"},"id":"5f7327e5-15e6-4219-ac03-0f39414fe27d.1"}');
INSERT INTO thread VALUES (1, '{"key":"parent","title":"delegate errand","status":"active","agent":"keeper","agentState":{},"preferences":{},"participants":[],"startsAt":0,"createdAt":1797853644842}');
INSERT INTO turns VALUES (2, 'a3928e8c-3262-472f-927c-5a071a667e4b', '{"startedAt":1797853644844,"agent":"keeper","id":"a3928e8c-3262-472f-927c-5a071a667e4b","status":"completed","triggerId":"5e87fe77-1816-4162-918b-9c0aab8380ad","position":2,"steps":[{"status":"completed","firstPart":0,"startedAt":1797853644844,"usage":{"inputTokens":10,"outputTokens":5,"model":"openai-compatible/fake-model"},"endedAt":1797853644875},{"status":"completed","firstPart":4,"startedAt":1797853644875,"usage":{"inputTokens":30,"outputTokens":2,"model":"openai-compatible/fake-model"},"endedAt":1797853644909}],"createdAt":1797853644842,"answerId":"9050ced5-99a2-4cbb-b8b2-aeea374e5c8f","endedAt":1797853644909}', 1797853644909);
INSERT INTO turns VALUES (21, '6f248733-92a2-412f-98cd-f087f5b030c1', '{"startedAt":1797853644913,"agent":"threadline","kind":"command","id":"6f248733-92a2-412f-98cd-f087f5b030c1","status":"completed","triggerId":"a0765fcf-5cb7-4f1b-99a2-66ce6904fffe","position":21,"steps":[],"createdAt":1797853644913,"answerId":"5f7327e5-15e6-4219-ac03-0f39414fe27d","endedAt":1797853644913}', 1797853644913);
