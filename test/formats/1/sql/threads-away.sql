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
INSERT INTO events VALUES (1, '{"type":"thread.created","thread":{"key":"away","title":"say awake","status":"active","agent":"desktop/mock","agentState":{},"preferences":{},"participants":[],"startsAt":0,"createdAt":1797853644945},"seq":1,"at":1797853644945}');
INSERT INTO events VALUES (2, '{"type":"item.created","item":{"id":"e34cca5c-d195-4d54-ad21-0cd0669e2296","role":"user","parts":[{"type":"text","text":"say awake","state":"done","id":"e34cca5c-d195-4d54-ad21-0cd0669e2296.0"}],"metadata":{"turnId":"993df81c-e3fd-4dda-ba9f-449e4fa7a24f","position":2,"createdAt":1797853644945,"author":{"id":"key:admin"}}},"seq":2,"at":1797853644945}');
INSERT INTO events VALUES (3, '{"type":"turn.created","turn":{"agent":"desktop/mock","id":"993df81c-e3fd-4dda-ba9f-449e4fa7a24f","status":"queued","triggerId":"e34cca5c-d195-4d54-ad21-0cd0669e2296","position":2,"steps":[],"createdAt":1797853644945},"seq":3,"at":1797853644945}');
INSERT INTO events VALUES (4, '{"type":"turn.status.changed","turnId":"993df81c-e3fd-4dda-ba9f-449e4fa7a24f","status":"running","seq":4,"at":1797853644947}');
INSERT INTO events VALUES (5, '{"type":"item.created","item":{"id":"366f1bc1-db4a-4e81-bb83-056aa2fc81eb","role":"assistant","parts":[],"metadata":{"turnId":"993df81c-e3fd-4dda-ba9f-449e4fa7a24f","position":3,"createdAt":1797853644947,"author":{"id":"agent:desktop/mock","name":"desktop/mock"}}},"seq":5,"at":1797853644947}');
INSERT INTO events VALUES (6, '{"type":"step.created","turnId":"993df81c-e3fd-4dda-ba9f-449e4fa7a24f","seq":6,"at":1797853644947}');
INSERT INTO events VALUES (7, '{"type":"part.updated","turnId":"993df81c-e3fd-4dda-ba9f-449e4fa7a24f","itemId":"366f1bc1-db4a-4e81-bb83-056aa2fc81eb","part":{"type":"data-notice","data":{"text":"Waiting for the machine \"desktop\", which is offline. This goes on when its relay is back."},"id":"366f1bc1-db4a-4e81-bb83-056aa2fc81eb.1"},"seq":7,"at":1797853644951}');
INSERT INTO events VALUES (8, '{"type":"turn.status.changed","turnId":"993df81c-e3fd-4dda-ba9f-449e4fa7a24f","status":"waiting","waitingFor":{"type":"machine","machine":"desktop"},"seq":8,"at":1797853644951}');
INSERT INTO items VALUES (2, 'e34cca5c-d195-4d54-ad21-0cd0669e2296', '{"id":"e34cca5c-d195-4d54-ad21-0cd0669e2296","role":"user","metadata":{"turnId":"993df81c-e3fd-4dda-ba9f-449e4fa7a24f","position":2,"createdAt":1797853644945,"author":{"id":"key:admin"}}}', NULL);
INSERT INTO items VALUES (3, '366f1bc1-db4a-4e81-bb83-056aa2fc81eb', '{"id":"366f1bc1-db4a-4e81-bb83-056aa2fc81eb","role":"assistant","metadata":{"turnId":"993df81c-e3fd-4dda-ba9f-449e4fa7a24f","position":3,"createdAt":1797853644947,"author":{"id":"agent:desktop/mock","name":"desktop/mock"}}}', NULL);
INSERT INTO notes VALUES ('copied', '8');
INSERT INTO notes VALUES ('offline:desktop', '1797853644951');
INSERT INTO notes VALUES ('turn:993df81c-e3fd-4dda-ba9f-449e4fa7a24f', '{"toldOffline":true}');
INSERT INTO parts VALUES (20000, '{"type":"text","text":"say awake","state":"done","id":"e34cca5c-d195-4d54-ad21-0cd0669e2296.0"}');
INSERT INTO parts VALUES (30000, '{"id":"366f1bc1-db4a-4e81-bb83-056aa2fc81eb.0","type":"step-start"}');
INSERT INTO parts VALUES (30001, '{"type":"data-notice","data":{"text":"Waiting for the machine \"desktop\", which is offline. This goes on when its relay is back."},"id":"366f1bc1-db4a-4e81-bb83-056aa2fc81eb.1"}');
INSERT INTO thread VALUES (1, '{"key":"away","title":"say awake","status":"active","agent":"desktop/mock","agentState":{},"preferences":{},"participants":[],"startsAt":0,"createdAt":1797853644945}');
INSERT INTO timers VALUES ('wait', 4951540044951, 0, 0);
INSERT INTO turns VALUES (2, '993df81c-e3fd-4dda-ba9f-449e4fa7a24f', '{"startedAt":1797853644947,"agent":"desktop/mock","id":"993df81c-e3fd-4dda-ba9f-449e4fa7a24f","status":"waiting","triggerId":"e34cca5c-d195-4d54-ad21-0cd0669e2296","position":2,"steps":[{"status":"running","firstPart":0,"startedAt":1797853644947}],"createdAt":1797853644945,"answerId":"366f1bc1-db4a-4e81-bb83-056aa2fc81eb","waitingFor":{"type":"machine","machine":"desktop"}}', NULL);
