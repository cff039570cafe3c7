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
INSERT INTO events VALUES (1, '{"type":"thread.created","thread":{"key":"list~682fb12d6ec1","title":"Fork of add marzipan","status":"active","agent":"keeper","agentState":{},"preferences":{},"participants":[],"startsAt":0,"createdAt":1797853644690,"forkedFrom":"list"},"seq":1,"at":1797853644690}');
INSERT INTO events VALUES (2, '{"type":"item.created","item":{"id":"first","role":"user","parts":[{"type":"text","text":"add marzipan","state":"done","id":"first.0"}],"metadata":{"turnId":"0e0da01c-fe0d-4725-8318-74fabbc97342","position":2,"createdAt":1797853644276,"author":{"id":"key:14332333bf88e503","name":"sample"}}},"seq":2,"at":1797853644690}');
INSERT INTO events VALUES (3, '{"type":"turn.created","turn":{"id":"0e0da01c-fe0d-4725-8318-74fabbc97342","status":"completed","agent":"keeper","triggerId":"first","position":2,"steps":[],"createdAt":1797853644276,"endedAt":1797853644276},"seq":3,"at":1797853644690}');
INSERT INTO events VALUES (4, '{"type":"item.created","item":{"id":"75e8f073-8b4e-4de1-95f3-f51d1883e434","role":"assistant","parts":[{"id":"75e8f073-8b4e-4de1-95f3-f51d1883e434.0","type":"step-start"},{"id":"75e8f073-8b4e-4de1-95f3-f51d1883e434.1","type":"reasoning","text":"A tool can do that.","state":"done"},{"type":"dynamic-tool","toolCallId":"call_4c610803a47f4ac5ad603326","toolName":"add","input":{"thing":"marzipan"},"state":"output-available","id":"75e8f073-8b4e-4de1-95f3-f51d1883e434.2","startedAt":1797853644505,"output":null,"endedAt":1797853644510},{"id":"75e8f073-8b4e-4de1-95f3-f51d1883e434.3","type":"step-start"},{"id":"75e8f073-8b4e-4de1-95f3-f51d1883e434.4","type":"text","text":"Done.","state":"done"}],"metadata":{"turnId":"0e0da01c-fe0d-4725-8318-74fabbc97342","position":3,"createdAt":1797853644278,"author":{"id":"agent:keeper","name":"keeper"}}},"seq":4,"at":1797853644690}');
INSERT INTO events VALUES (5, '{"type":"item.created","item":{"id":"2e338b57-4698-4a2f-8fb9-2fdf94ea78c3","role":"user","parts":[{"type":"text","text":"Keep this recipe","state":"done","id":"2e338b57-4698-4a2f-8fb9-2fdf94ea78c3.0"},{"type":"file","filename":"recipe.txt","mediaType":"text/plain","size":18,"url":"/api/threads/list/files/f5a0213e-35ee-4606-9a14-16fe9ec261c0","id":"2e338b57-4698-4a2f-8fb9-2fdf94ea78c3.1"}],"metadata":{"turnId":"f460198d-1161-4011-ac1f-2a3b31f1aace","position":5,"createdAt":1797853644611,"author":{"id":"key:14332333bf88e503","name":"sample"}}},"seq":5,"at":1797853644690}');
INSERT INTO events VALUES (6, '{"type":"turn.created","turn":{"id":"f460198d-1161-4011-ac1f-2a3b31f1aace","status":"completed","agent":"keeper","triggerId":"2e338b57-4698-4a2f-8fb9-2fdf94ea78c3","position":5,"steps":[],"createdAt":1797853644611,"endedAt":1797853644611},"seq":6,"at":1797853644690}');
INSERT INTO events VALUES (7, '{"type":"item.created","item":{"id":"bb142080-2834-4727-97a0-e0953ff49287","role":"assistant","parts":[{"id":"bb142080-2834-4727-97a0-e0953ff49287.0","type":"step-start"},{"id":"bb142080-2834-4727-97a0-e0953ff49287.1","type":"text","text":"Heard recipe","state":"done"}],"metadata":{"turnId":"f460198d-1161-4011-ac1f-2a3b31f1aace","position":6,"createdAt":1797853644613,"author":{"id":"agent:keeper","name":"keeper"}}},"seq":7,"at":1797853644690}');
INSERT INTO items VALUES (2, 'first', '{"id":"first","role":"user","metadata":{"turnId":"0e0da01c-fe0d-4725-8318-74fabbc97342","position":2,"createdAt":1797853644276,"author":{"id":"key:14332333bf88e503","name":"sample"}}}', NULL);
INSERT INTO items VALUES (3, '75e8f073-8b4e-4de1-95f3-f51d1883e434', '{"id":"75e8f073-8b4e-4de1-95f3-f51d1883e434","role":"assistant","metadata":{"turnId":"0e0da01c-fe0d-4725-8318-74fabbc97342","position":3,"createdAt":1797853644278,"author":{"id":"agent:keeper","name":"keeper"}}}', NULL);
INSERT INTO items VALUES (5, '2e338b57-4698-4a2f-8fb9-2fdf94ea78c3', '{"id":"2e338b57-4698-4a2f-8fb9-2fdf94ea78c3","role":"user","metadata":{"turnId":"f460198d-1161-4011-ac1f-2a3b31f1aace","position":5,"createdAt":1797853644611,"author":{"id":"key:14332333bf88e503","name":"sample"}}}', NULL);
INSERT INTO items VALUES (6, 'bb142080-2834-4727-97a0-e0953ff49287', '{"id":"bb142080-2834-4727-97a0-e0953ff49287","role":"assistant","metadata":{"turnId":"f460198d-1161-4011-ac1f-2a3b31f1aace","position":6,"createdAt":1797853644613,"author":{"id":"agent:keeper","name":"keeper"}}}', NULL);
INSERT INTO notes VALUES ('copied', '7');
INSERT INTO parts VALUES (20000, '{"type":"text","text":"add marzipan","state":"done","id":"first.0"}');
INSERT INTO parts VALUES (30000, '{"id":"75e8f073-8b4e-4de1-95f3-f51d1883e434.0","type":"step-start"}');
INSERT INTO parts VALUES (30001, '{"id":"75e8f073-8b4e-4de1-95f3-f51d1883e434.1","type":"reasoning","text":"A tool can do that.","state":"done"}');
INSERT INTO parts VALUES (30002, '{"type":"dynamic-tool","toolCallId":"call_4c610803a47f4ac5ad603326","toolName":"add","input":{"thing":"marzipan"},"state":"output-available","id":"75e8f073-8b4e-4de1-95f3-f51d1883e434.2","startedAt":1797853644505,"output":null,"endedAt":1797853644510}');
INSERT INTO parts VALUES (30003, '{"id":"75e8f073-8b4e-4de1-95f3-f51d1883e434.3","type":"step-start"}');
INSERT INTO parts VALUES (30004, '{"id":"75e8f073-8b4e-4de1-95f3-f51d1883e434.4","type":"text","text":"Done.","state":"done"}');
INSERT INTO parts VALUES (50000, '{"type":"text","text":"Keep this recipe","state":"done","id":"2e338b57-4698-4a2f-8fb9-2fdf94ea78c3.0"}');
INSERT INTO parts VALUES (50001, '{"type":"file","filename":"recipe.txt","mediaType":"text/plain","size":18,"url":"/api/threads/list/files/f5a0213e-35ee-4606-9a14-16fe9ec261c0","id":"2e338b57-4698-4a2f-8fb9-2fdf94ea78c3.1"}');
INSERT INTO parts VALUES (60000, '{"id":"bb142080-2834-4727-97a0-e0953ff49287.0","type":"step-start"}');
INSERT INTO parts VALUES (60001, '{"id":"bb142080-2834-4727-97a0-e0953ff49287.1","type":"text","text":"Heard recipe","state":"done"}');
INSERT INTO thread VALUES (1, '{"key":"list~682fb12d6ec1","title":"Fork of add marzipan","status":"active","agent":"keeper","agentState":{},"preferences":{},"participants":[],"startsAt":0,"createdAt":1797853644690,"forkedFrom":"list"}');
INSERT INTO turns VALUES (2, '0e0da01c-fe0d-4725-8318-74fabbc97342', '{"id":"0e0da01c-fe0d-4725-8318-74fabbc97342","status":"completed","agent":"keeper","triggerId":"first","position":2,"steps":[],"createdAt":1797853644276,"endedAt":1797853644276,"answerId":"75e8f073-8b4e-4de1-95f3-f51d1883e434"}', 1797853644276);
INSERT INTO turns VALUES (5, 'f460198d-1161-4011-ac1f-2a3b31f1aace', '{"id":"f460198d-1161-4011-ac1f-2a3b31f1aace","status":"completed","agent":"keeper","triggerId":"2e338b57-4698-4a2f-8fb9-2fdf94ea78c3","position":5,"steps":[],"createdAt":1797853644611,"endedAt":1797853644611,"answerId":"bb142080-2834-4727-97a0-e0953ff49287"}', 1797853644611);
