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
INSERT INTO events VALUES (1, '{"type":"thread.created","thread":{"key":"code","title":"say ready","status":"active","agent":"laptop/mock","agentState":{},"preferences":{},"participants":[],"startsAt":0,"createdAt":1797853645504},"seq":1,"at":1797853645504}');
INSERT INTO events VALUES (2, '{"type":"item.created","item":{"id":"dd6c9f60-cf21-4a2b-8268-757ed8a26900","role":"user","parts":[{"type":"text","text":"say ready","state":"done","id":"dd6c9f60-cf21-4a2b-8268-757ed8a26900.0"}],"metadata":{"turnId":"b178283b-4064-470f-9fef-5e959edee1a3","position":2,"createdAt":1797853645504,"author":{"id":"key:admin"}}},"seq":2,"at":1797853645504}');
INSERT INTO events VALUES (3, '{"type":"turn.created","turn":{"agent":"laptop/mock","id":"b178283b-4064-470f-9fef-5e959edee1a3","status":"queued","triggerId":"dd6c9f60-cf21-4a2b-8268-757ed8a26900","position":2,"steps":[],"createdAt":1797853645504},"seq":3,"at":1797853645504}');
INSERT INTO events VALUES (4, '{"type":"turn.status.changed","turnId":"b178283b-4064-470f-9fef-5e959edee1a3","status":"running","seq":4,"at":1797853645505}');
INSERT INTO events VALUES (5, '{"type":"item.created","item":{"id":"d52ed241-5fb1-44da-9700-c03e9678942a","role":"assistant","parts":[],"metadata":{"turnId":"b178283b-4064-470f-9fef-5e959edee1a3","position":3,"createdAt":1797853645505,"author":{"id":"agent:laptop/mock","name":"laptop/mock"}}},"seq":5,"at":1797853645505}');
INSERT INTO events VALUES (6, '{"type":"step.created","turnId":"b178283b-4064-470f-9fef-5e959edee1a3","seq":6,"at":1797853645506}');
INSERT INTO events VALUES (7, '{"type":"thread.updated","changes":{"agentState":{"mode":"default","modes":[{"id":"default","name":"default"},{"id":"plan","name":"plan"},{"id":"read-only","name":"read-only"},{"id":"bypassPermissions","name":"bypassPermissions"}],"options":[{"id":"model","name":"model","category":"model","value":"small","choices":[{"id":"small","name":"small"},{"id":"large","name":"large"}]},{"id":"auto_approve","name":"Approve all","value":false,"choices":[]}]}},"seq":7,"at":1797853645604}');
INSERT INTO events VALUES (8, '{"type":"part.updated","turnId":"b178283b-4064-470f-9fef-5e959edee1a3","itemId":"d52ed241-5fb1-44da-9700-c03e9678942a","part":{"id":"d52ed241-5fb1-44da-9700-c03e9678942a.1","type":"text","text":"ready","state":"done"},"seq":8,"at":1797853645618}');
INSERT INTO events VALUES (9, '{"type":"step.status.changed","turnId":"b178283b-4064-470f-9fef-5e959edee1a3","status":"completed","usage":{"inputTokens":3,"outputTokens":5},"seq":9,"at":1797853645618}');
INSERT INTO events VALUES (10, '{"type":"turn.status.changed","turnId":"b178283b-4064-470f-9fef-5e959edee1a3","status":"completed","seq":10,"at":1797853645618}');
INSERT INTO events VALUES (11, '{"type":"item.created","item":{"id":"beff49cf-f285-4171-af55-6eca8994a7a1","role":"user","parts":[{"type":"text","text":"say before; sleep 1500; tool 2; say after","state":"done","id":"beff49cf-f285-4171-af55-6eca8994a7a1.0"}],"metadata":{"turnId":"8de169d2-058a-453c-bd6b-77488e6c15c9","position":11,"createdAt":1797853645627,"author":{"id":"key:admin"}}},"seq":11,"at":1797853645627}');
INSERT INTO events VALUES (12, '{"type":"turn.created","turn":{"agent":"laptop/mock","id":"8de169d2-058a-453c-bd6b-77488e6c15c9","status":"queued","triggerId":"beff49cf-f285-4171-af55-6eca8994a7a1","position":11,"steps":[],"createdAt":1797853645627},"seq":12,"at":1797853645627}');
INSERT INTO events VALUES (13, '{"type":"turn.status.changed","turnId":"8de169d2-058a-453c-bd6b-77488e6c15c9","status":"running","seq":13,"at":1797853645627}');
INSERT INTO events VALUES (14, '{"type":"item.created","item":{"id":"200c67fa-b793-4b3d-a313-419d8b57c726","role":"assistant","parts":[],"metadata":{"turnId":"8de169d2-058a-453c-bd6b-77488e6c15c9","position":12,"createdAt":1797853645627,"author":{"id":"agent:laptop/mock","name":"laptop/mock"}}},"seq":14,"at":1797853645627}');
INSERT INTO events VALUES (15, '{"type":"step.created","turnId":"8de169d2-058a-453c-bd6b-77488e6c15c9","seq":15,"at":1797853645628}');
INSERT INTO items VALUES (2, 'dd6c9f60-cf21-4a2b-8268-757ed8a26900', '{"id":"dd6c9f60-cf21-4a2b-8268-757ed8a26900","role":"user","metadata":{"turnId":"b178283b-4064-470f-9fef-5e959edee1a3","position":2,"createdAt":1797853645504,"author":{"id":"key:admin"}}}', NULL);
INSERT INTO items VALUES (3, 'd52ed241-5fb1-44da-9700-c03e9678942a', '{"id":"d52ed241-5fb1-44da-9700-c03e9678942a","role":"assistant","metadata":{"turnId":"b178283b-4064-470f-9fef-5e959edee1a3","position":3,"createdAt":1797853645505,"author":{"id":"agent:laptop/mock","name":"laptop/mock"}}}', NULL);
INSERT INTO items VALUES (11, 'beff49cf-f285-4171-af55-6eca8994a7a1', '{"id":"beff49cf-f285-4171-af55-6eca8994a7a1","role":"user","metadata":{"turnId":"8de169d2-058a-453c-bd6b-77488e6c15c9","position":11,"createdAt":1797853645627,"author":{"id":"key:admin"}}}', NULL);
INSERT INTO items VALUES (12, '200c67fa-b793-4b3d-a313-419d8b57c726', '{"id":"200c67fa-b793-4b3d-a313-419d8b57c726","role":"assistant","metadata":{"turnId":"8de169d2-058a-453c-bd6b-77488e6c15c9","position":12,"createdAt":1797853645627,"author":{"id":"agent:laptop/mock","name":"laptop/mock"}}}', NULL);
INSERT INTO parts VALUES (20000, '{"type":"text","text":"say ready","state":"done","id":"dd6c9f60-cf21-4a2b-8268-757ed8a26900.0"}');
INSERT INTO parts VALUES (30000, '{"id":"d52ed241-5fb1-44da-9700-c03e9678942a.0","type":"step-start"}');
INSERT INTO parts VALUES (30001, '{"id":"d52ed241-5fb1-44da-9700-c03e9678942a.1","type":"text","text":"ready","state":"done"}');
INSERT INTO parts VALUES (110000, '{"type":"text","text":"say before; sleep 1500; tool 2; say after","state":"done","id":"beff49cf-f285-4171-af55-6eca8994a7a1.0"}');
INSERT INTO parts VALUES (120000, '{"id":"200c67fa-b793-4b3d-a313-419d8b57c726.0","type":"step-start"}');
INSERT INTO thread VALUES (1, '{"key":"code","title":"say ready","status":"active","agent":"laptop/mock","agentState":{"mode":"default","modes":[{"id":"default","name":"default"},{"id":"plan","name":"plan"},{"id":"read-only","name":"read-only"},{"id":"bypassPermissions","name":"bypassPermissions"}],"options":[{"id":"model","name":"model","category":"model","value":"small","choices":[{"id":"small","name":"small"},{"id":"large","name":"large"}]},{"id":"auto_approve","name":"Approve all","value":false,"choices":[]}]},"preferences":{},"participants":[],"startsAt":0,"createdAt":1797853645504}');
INSERT INTO timers VALUES ('copy', 1797853645805, 0, 0);
INSERT INTO turns VALUES (2, 'b178283b-4064-470f-9fef-5e959edee1a3', '{"startedAt":1797853645505,"agent":"laptop/mock","id":"b178283b-4064-470f-9fef-5e959edee1a3","status":"completed","triggerId":"dd6c9f60-cf21-4a2b-8268-757ed8a26900","position":2,"steps":[{"status":"completed","firstPart":0,"startedAt":1797853645506,"usage":{"inputTokens":3,"outputTokens":5},"endedAt":1797853645618}],"createdAt":1797853645504,"answerId":"d52ed241-5fb1-44da-9700-c03e9678942a","endedAt":1797853645618}', 1797853645618);
INSERT INTO turns VALUES (11, '8de169d2-058a-453c-bd6b-77488e6c15c9', '{"startedAt":1797853645627,"agent":"laptop/mock","id":"8de169d2-058a-453c-bd6b-77488e6c15c9","status":"running","triggerId":"beff49cf-f285-4171-af55-6eca8994a7a1","position":11,"steps":[{"status":"running","firstPart":0,"startedAt":1797853645628}],"createdAt":1797853645627,"answerId":"200c67fa-b793-4b3d-a313-419d8b57c726"}', NULL);
