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
INSERT INTO contexts VALUES ('keeper', '{"list":["marzipan"]}');
INSERT INTO events VALUES (1, '{"type":"thread.created","thread":{"key":"list","title":"add marzipan","status":"active","agent":"keeper","agentState":{},"preferences":{},"participants":[],"startsAt":0,"createdAt":1797853644276},"seq":1,"at":1797853644276}');
INSERT INTO events VALUES (2, '{"type":"item.created","item":{"id":"first","role":"user","parts":[{"type":"text","text":"add marzipan","state":"done","id":"first.0"}],"metadata":{"turnId":"a66ad1f0-1cda-4db9-b3e8-60a4cbdaa3a2","position":2,"createdAt":1797853644276,"author":{"id":"key:14332333bf88e503","name":"sample"}}},"seq":2,"at":1797853644276}');
INSERT INTO events VALUES (3, '{"type":"turn.created","turn":{"agent":"keeper","id":"a66ad1f0-1cda-4db9-b3e8-60a4cbdaa3a2","status":"queued","triggerId":"first","position":2,"steps":[],"createdAt":1797853644276},"seq":3,"at":1797853644276}');
INSERT INTO events VALUES (4, '{"type":"turn.status.changed","turnId":"a66ad1f0-1cda-4db9-b3e8-60a4cbdaa3a2","status":"running","seq":4,"at":1797853644278}');
INSERT INTO events VALUES (5, '{"type":"item.created","item":{"id":"75e8f073-8b4e-4de1-95f3-f51d1883e434","role":"assistant","parts":[],"metadata":{"turnId":"a66ad1f0-1cda-4db9-b3e8-60a4cbdaa3a2","position":3,"createdAt":1797853644278,"author":{"id":"agent:keeper","name":"keeper"}}},"seq":5,"at":1797853644278}');
INSERT INTO events VALUES (6, '{"type":"context.created","agent":"keeper","context":{"list":[]},"seq":6,"at":1797853644278}');
INSERT INTO events VALUES (7, '{"type":"step.created","turnId":"a66ad1f0-1cda-4db9-b3e8-60a4cbdaa3a2","seq":7,"at":1797853644278}');
INSERT INTO events VALUES (8, '{"type":"part.updated","turnId":"a66ad1f0-1cda-4db9-b3e8-60a4cbdaa3a2","itemId":"75e8f073-8b4e-4de1-95f3-f51d1883e434","part":{"id":"75e8f073-8b4e-4de1-95f3-f51d1883e434.1","type":"reasoning","text":"A tool can do that.","state":"done"},"seq":8,"at":1797853644484}');
INSERT INTO events VALUES (9, '{"type":"part.updated","turnId":"a66ad1f0-1cda-4db9-b3e8-60a4cbdaa3a2","itemId":"75e8f073-8b4e-4de1-95f3-f51d1883e434","part":{"type":"dynamic-tool","toolCallId":"call_4c610803a47f4ac5ad603326","toolName":"add","input":{"thing":"marzipan"},"state":"input-available","id":"75e8f073-8b4e-4de1-95f3-f51d1883e434.2"},"seq":9,"at":1797853644504}');
INSERT INTO events VALUES (10, '{"type":"step.status.changed","turnId":"a66ad1f0-1cda-4db9-b3e8-60a4cbdaa3a2","status":"acting","usage":{"inputTokens":10,"outputTokens":5,"model":"openai-compatible/fake-model"},"seq":10,"at":1797853644505}');
INSERT INTO events VALUES (11, '{"type":"part.updated","turnId":"a66ad1f0-1cda-4db9-b3e8-60a4cbdaa3a2","itemId":"75e8f073-8b4e-4de1-95f3-f51d1883e434","part":{"type":"dynamic-tool","toolCallId":"call_4c610803a47f4ac5ad603326","toolName":"add","input":{"thing":"marzipan"},"state":"input-available","id":"75e8f073-8b4e-4de1-95f3-f51d1883e434.2","startedAt":1797853644505},"seq":11,"at":1797853644505}');
INSERT INTO events VALUES (12, '{"type":"context.updated","agent":"keeper","context":{"list":["marzipan"]},"seq":12,"at":1797853644510}');
INSERT INTO events VALUES (13, '{"type":"part.updated","turnId":"a66ad1f0-1cda-4db9-b3e8-60a4cbdaa3a2","itemId":"75e8f073-8b4e-4de1-95f3-f51d1883e434","part":{"type":"dynamic-tool","toolCallId":"call_4c610803a47f4ac5ad603326","toolName":"add","input":{"thing":"marzipan"},"state":"output-available","id":"75e8f073-8b4e-4de1-95f3-f51d1883e434.2","startedAt":1797853644505,"output":null,"endedAt":1797853644510},"seq":13,"at":1797853644511}');
INSERT INTO events VALUES (14, '{"type":"step.status.changed","turnId":"a66ad1f0-1cda-4db9-b3e8-60a4cbdaa3a2","status":"completed","seq":14,"at":1797853644511}');
INSERT INTO events VALUES (15, '{"type":"step.created","turnId":"a66ad1f0-1cda-4db9-b3e8-60a4cbdaa3a2","seq":15,"at":1797853644511}');
INSERT INTO events VALUES (16, '{"type":"part.updated","turnId":"a66ad1f0-1cda-4db9-b3e8-60a4cbdaa3a2","itemId":"75e8f073-8b4e-4de1-95f3-f51d1883e434","part":{"id":"75e8f073-8b4e-4de1-95f3-f51d1883e434.4","type":"text","text":"Done.","state":"done"},"seq":16,"at":1797853644543}');
INSERT INTO events VALUES (17, '{"type":"step.status.changed","turnId":"a66ad1f0-1cda-4db9-b3e8-60a4cbdaa3a2","status":"completed","usage":{"inputTokens":30,"outputTokens":2,"model":"openai-compatible/fake-model"},"seq":17,"at":1797853644544}');
INSERT INTO events VALUES (18, '{"type":"turn.status.changed","turnId":"a66ad1f0-1cda-4db9-b3e8-60a4cbdaa3a2","status":"completed","seq":18,"at":1797853644544}');
INSERT INTO events VALUES (19, '{"type":"item.created","item":{"id":"2e338b57-4698-4a2f-8fb9-2fdf94ea78c3","role":"user","parts":[{"type":"text","text":"Keep this recipe","state":"done","id":"2e338b57-4698-4a2f-8fb9-2fdf94ea78c3.0"},{"type":"file","fileId":"f5a0213e-35ee-4606-9a14-16fe9ec261c0","filename":"recipe.txt","mediaType":"text/plain","size":18,"url":"/api/threads/list/files/f5a0213e-35ee-4606-9a14-16fe9ec261c0","id":"2e338b57-4698-4a2f-8fb9-2fdf94ea78c3.1"}],"metadata":{"turnId":"dbb04ab9-8be7-434a-ae94-ae8fb738c796","position":19,"createdAt":1797853644611,"author":{"id":"key:14332333bf88e503","name":"sample"}}},"seq":19,"at":1797853644612}');
INSERT INTO events VALUES (20, '{"type":"turn.created","turn":{"agent":"keeper","id":"dbb04ab9-8be7-434a-ae94-ae8fb738c796","status":"queued","triggerId":"2e338b57-4698-4a2f-8fb9-2fdf94ea78c3","position":19,"steps":[],"createdAt":1797853644611},"seq":20,"at":1797853644612}');
INSERT INTO events VALUES (21, '{"type":"turn.status.changed","turnId":"dbb04ab9-8be7-434a-ae94-ae8fb738c796","status":"running","seq":21,"at":1797853644613}');
INSERT INTO events VALUES (22, '{"type":"item.created","item":{"id":"bb142080-2834-4727-97a0-e0953ff49287","role":"assistant","parts":[],"metadata":{"turnId":"dbb04ab9-8be7-434a-ae94-ae8fb738c796","position":20,"createdAt":1797853644613,"author":{"id":"agent:keeper","name":"keeper"}}},"seq":22,"at":1797853644613}');
INSERT INTO events VALUES (23, '{"type":"step.created","turnId":"dbb04ab9-8be7-434a-ae94-ae8fb738c796","seq":23,"at":1797853644614}');
INSERT INTO events VALUES (24, '{"type":"part.updated","turnId":"dbb04ab9-8be7-434a-ae94-ae8fb738c796","itemId":"bb142080-2834-4727-97a0-e0953ff49287","part":{"id":"bb142080-2834-4727-97a0-e0953ff49287.1","type":"text","text":"Heard recipe","state":"done"},"seq":24,"at":1797853644673}');
INSERT INTO events VALUES (25, '{"type":"step.status.changed","turnId":"dbb04ab9-8be7-434a-ae94-ae8fb738c796","status":"completed","usage":{"inputTokens":10,"outputTokens":5,"model":"openai-compatible/fake-model"},"seq":25,"at":1797853644673}');
INSERT INTO events VALUES (26, '{"type":"turn.status.changed","turnId":"dbb04ab9-8be7-434a-ae94-ae8fb738c796","status":"completed","seq":26,"at":1797853644673}');
INSERT INTO events VALUES (27, '{"type":"item.created","item":{"id":"b7d6b3a3-a58e-44a8-8934-1aa45371c5a9","role":"user","parts":[{"type":"text","text":"!remind me in 3000 days to water the oak","state":"done","id":"b7d6b3a3-a58e-44a8-8934-1aa45371c5a9.0"}],"metadata":{"turnId":"b27bfc07-6ba0-4393-a641-0a0722fd9ad2","position":27,"createdAt":1797853644746,"author":{"id":"key:admin"},"aside":true}},"seq":27,"at":1797853644746}');
INSERT INTO events VALUES (28, '{"type":"turn.created","turn":{"agent":"threadline","kind":"command","id":"b27bfc07-6ba0-4393-a641-0a0722fd9ad2","status":"queued","triggerId":"b7d6b3a3-a58e-44a8-8934-1aa45371c5a9","position":27,"steps":[],"createdAt":1797853644746},"seq":28,"at":1797853644746}');
INSERT INTO events VALUES (29, '{"type":"turn.status.changed","turnId":"b27bfc07-6ba0-4393-a641-0a0722fd9ad2","status":"running","seq":29,"at":1797853644746}');
INSERT INTO events VALUES (30, '{"type":"item.created","item":{"id":"91c45f71-3e3c-4439-95f8-fabf1e9b7394","role":"assistant","parts":[{"type":"text","text":"I will remind you on Fri 9 Mar 2035, 11:47:24 (UTC): water the oak\n\nYour time zone is not known, so this is in UTC. To cancel: `!remind-cancel a8ef83`","state":"done","id":"91c45f71-3e3c-4439-95f8-fabf1e9b7394.0"}],"metadata":{"turnId":"b27bfc07-6ba0-4393-a641-0a0722fd9ad2","position":28,"createdAt":1797853644746,"author":{"id":"agent:threadline","name":"threadline"},"aside":true}},"seq":30,"at":1797853644746}');
INSERT INTO events VALUES (31, '{"type":"turn.status.changed","turnId":"b27bfc07-6ba0-4393-a641-0a0722fd9ad2","status":"completed","seq":31,"at":1797853644746}');
INSERT INTO events VALUES (32, '{"type":"item.created","item":{"id":"c76f871f-7dcf-4dec-bfa9-95c00bf96a6b","role":"user","parts":[{"type":"text","text":"!schedule in 3001 days count the acorns","state":"done","id":"c76f871f-7dcf-4dec-bfa9-95c00bf96a6b.0"}],"metadata":{"turnId":"c825ea3f-c671-4ef0-afe4-a4d41e2a7d4c","position":32,"createdAt":1797853644807,"author":{"id":"key:admin"},"aside":true}},"seq":32,"at":1797853644807}');
INSERT INTO events VALUES (33, '{"type":"turn.created","turn":{"agent":"threadline","kind":"command","id":"c825ea3f-c671-4ef0-afe4-a4d41e2a7d4c","status":"queued","triggerId":"c76f871f-7dcf-4dec-bfa9-95c00bf96a6b","position":32,"steps":[],"createdAt":1797853644807},"seq":33,"at":1797853644807}');
INSERT INTO events VALUES (34, '{"type":"turn.status.changed","turnId":"c825ea3f-c671-4ef0-afe4-a4d41e2a7d4c","status":"running","seq":34,"at":1797853644807}');
INSERT INTO events VALUES (35, '{"type":"item.created","item":{"id":"2d3d1b3c-e7eb-4f88-8a83-244c5011ffee","role":"assistant","parts":[{"type":"text","text":"I will ask keeper on Sat 10 Mar 2035, 11:47:24 (UTC): count the acorns\n\nYour time zone is not known, so this is in UTC. To cancel: `!remind-cancel 68605b`","state":"done","id":"2d3d1b3c-e7eb-4f88-8a83-244c5011ffee.0"}],"metadata":{"turnId":"c825ea3f-c671-4ef0-afe4-a4d41e2a7d4c","position":33,"createdAt":1797853644807,"author":{"id":"agent:threadline","name":"threadline"},"aside":true}},"seq":35,"at":1797853644807}');
INSERT INTO events VALUES (36, '{"type":"turn.status.changed","turnId":"c825ea3f-c671-4ef0-afe4-a4d41e2a7d4c","status":"completed","seq":36,"at":1797853644807}');
INSERT INTO events VALUES (37, '{"type":"thread.updated","changes":{"title":"Groceries","pinned":true},"seq":37,"at":1797853644832}');
INSERT INTO file_pieces VALUES ('f5a0213e-35ee-4606-9a14-16fe9ec261c0', 0, X'416C6D6F6E64733B20277375676172272E0A');
INSERT INTO files VALUES ('f5a0213e-35ee-4606-9a14-16fe9ec261c0', '{"name":"recipe.txt","mediaType":"text/plain"}');
INSERT INTO items VALUES (2, 'first', '{"id":"first","role":"user","metadata":{"turnId":"a66ad1f0-1cda-4db9-b3e8-60a4cbdaa3a2","position":2,"createdAt":1797853644276,"author":{"id":"key:14332333bf88e503","name":"sample"}}}', NULL);
INSERT INTO items VALUES (3, '75e8f073-8b4e-4de1-95f3-f51d1883e434', '{"id":"75e8f073-8b4e-4de1-95f3-f51d1883e434","role":"assistant","metadata":{"turnId":"a66ad1f0-1cda-4db9-b3e8-60a4cbdaa3a2","position":3,"createdAt":1797853644278,"author":{"id":"agent:keeper","name":"keeper"}}}', NULL);
INSERT INTO items VALUES (19, '2e338b57-4698-4a2f-8fb9-2fdf94ea78c3', '{"id":"2e338b57-4698-4a2f-8fb9-2fdf94ea78c3","role":"user","metadata":{"turnId":"dbb04ab9-8be7-434a-ae94-ae8fb738c796","position":19,"createdAt":1797853644611,"author":{"id":"key:14332333bf88e503","name":"sample"}}}', NULL);
INSERT INTO items VALUES (20, 'bb142080-2834-4727-97a0-e0953ff49287', '{"id":"bb142080-2834-4727-97a0-e0953ff49287","role":"assistant","metadata":{"turnId":"dbb04ab9-8be7-434a-ae94-ae8fb738c796","position":20,"createdAt":1797853644613,"author":{"id":"agent:keeper","name":"keeper"}}}', NULL);
INSERT INTO items VALUES (27, 'b7d6b3a3-a58e-44a8-8934-1aa45371c5a9', '{"id":"b7d6b3a3-a58e-44a8-8934-1aa45371c5a9","role":"user","metadata":{"turnId":"b27bfc07-6ba0-4393-a641-0a0722fd9ad2","position":27,"createdAt":1797853644746,"author":{"id":"key:admin"},"aside":true}}', NULL);
INSERT INTO items VALUES (28, '91c45f71-3e3c-4439-95f8-fabf1e9b7394', '{"id":"91c45f71-3e3c-4439-95f8-fabf1e9b7394","role":"assistant","metadata":{"turnId":"b27bfc07-6ba0-4393-a641-0a0722fd9ad2","position":28,"createdAt":1797853644746,"author":{"id":"agent:threadline","name":"threadline"},"aside":true}}', NULL);
INSERT INTO items VALUES (32, 'c76f871f-7dcf-4dec-bfa9-95c00bf96a6b', '{"id":"c76f871f-7dcf-4dec-bfa9-95c00bf96a6b","role":"user","metadata":{"turnId":"c825ea3f-c671-4ef0-afe4-a4d41e2a7d4c","position":32,"createdAt":1797853644807,"author":{"id":"key:admin"},"aside":true}}', NULL);
INSERT INTO items VALUES (33, '2d3d1b3c-e7eb-4f88-8a83-244c5011ffee', '{"id":"2d3d1b3c-e7eb-4f88-8a83-244c5011ffee","role":"assistant","metadata":{"turnId":"c825ea3f-c671-4ef0-afe4-a4d41e2a7d4c","position":33,"createdAt":1797853644807,"author":{"id":"agent:threadline","name":"threadline"},"aside":true}}', NULL);
INSERT INTO notes VALUES ('copied', '37');
INSERT INTO notes VALUES ('schedules', '[{"id":"a8ef83","kind":"post","text":"water the oak","creator":{"id":"key:admin"},"timeZone":"UTC","nextAt":5210653644726,"createdAt":1797853644746},{"id":"68605b","kind":"turn","text":"count the acorns","agent":"keeper","preferences":{},"creator":{"id":"key:admin"},"timeZone":"UTC","nextAt":5210740044806,"createdAt":1797853644807}]');
INSERT INTO parts VALUES (20000, '{"type":"text","text":"add marzipan","state":"done","id":"first.0"}');
INSERT INTO parts VALUES (30000, '{"id":"75e8f073-8b4e-4de1-95f3-f51d1883e434.0","type":"step-start"}');
INSERT INTO parts VALUES (30001, '{"id":"75e8f073-8b4e-4de1-95f3-f51d1883e434.1","type":"reasoning","text":"A tool can do that.","state":"done"}');
INSERT INTO parts VALUES (30002, '{"type":"dynamic-tool","toolCallId":"call_4c610803a47f4ac5ad603326","toolName":"add","input":{"thing":"marzipan"},"state":"output-available","id":"75e8f073-8b4e-4de1-95f3-f51d1883e434.2","startedAt":1797853644505,"output":null,"endedAt":1797853644510}');
INSERT INTO parts VALUES (30003, '{"id":"75e8f073-8b4e-4de1-95f3-f51d1883e434.3","type":"step-start"}');
INSERT INTO parts VALUES (30004, '{"id":"75e8f073-8b4e-4de1-95f3-f51d1883e434.4","type":"text","text":"Done.","state":"done"}');
INSERT INTO parts VALUES (190000, '{"type":"text","text":"Keep this recipe","state":"done","id":"2e338b57-4698-4a2f-8fb9-2fdf94ea78c3.0"}');
INSERT INTO parts VALUES (190001, '{"type":"file","fileId":"f5a0213e-35ee-4606-9a14-16fe9ec261c0","filename":"recipe.txt","mediaType":"text/plain","size":18,"url":"/api/threads/list/files/f5a0213e-35ee-4606-9a14-16fe9ec261c0","id":"2e338b57-4698-4a2f-8fb9-2fdf94ea78c3.1"}');
INSERT INTO parts VALUES (200000, '{"id":"bb142080-2834-4727-97a0-e0953ff49287.0","type":"step-start"}');
INSERT INTO parts VALUES (200001, '{"id":"bb142080-2834-4727-97a0-e0953ff49287.1","type":"text","text":"Heard recipe","state":"done"}');
INSERT INTO parts VALUES (270000, '{"type":"text","text":"!remind me in 3000 days to water the oak","state":"done","id":"b7d6b3a3-a58e-44a8-8934-1aa45371c5a9.0"}');
INSERT INTO parts VALUES (280000, '{"type":"text","text":"I will remind you on Fri 9 Mar 2035, 11:47:24 (UTC): water the oak\n\nYour time zone is not known, so this is in UTC. To cancel: `!remind-cancel a8ef83`","state":"done","id":"91c45f71-3e3c-4439-95f8-fabf1e9b7394.0"}');
INSERT INTO parts VALUES (320000, '{"type":"text","text":"!schedule in 3001 days count the acorns","state":"done","id":"c76f871f-7dcf-4dec-bfa9-95c00bf96a6b.0"}');
INSERT INTO parts VALUES (330000, '{"type":"text","text":"I will ask keeper on Sat 10 Mar 2035, 11:47:24 (UTC): count the acorns\n\nYour time zone is not known, so this is in UTC. To cancel: `!remind-cancel 68605b`","state":"done","id":"2d3d1b3c-e7eb-4f88-8a83-244c5011ffee.0"}');
INSERT INTO thread VALUES (1, '{"key":"list","title":"Groceries","status":"active","agent":"keeper","agentState":{},"preferences":{},"participants":[],"startsAt":0,"createdAt":1797853644276,"pinned":true}');
INSERT INTO timers VALUES ('schedules', 5210653644726, 0, 0);
INSERT INTO turns VALUES (2, 'a66ad1f0-1cda-4db9-b3e8-60a4cbdaa3a2', '{"startedAt":1797853644278,"agent":"keeper","id":"a66ad1f0-1cda-4db9-b3e8-60a4cbdaa3a2","status":"completed","triggerId":"first","position":2,"steps":[{"status":"completed","firstPart":0,"startedAt":1797853644278,"usage":{"inputTokens":10,"outputTokens":5,"model":"openai-compatible/fake-model"},"endedAt":1797853644511},{"status":"completed","firstPart":3,"startedAt":1797853644511,"usage":{"inputTokens":30,"outputTokens":2,"model":"openai-compatible/fake-model"},"endedAt":1797853644544}],"createdAt":1797853644276,"answerId":"75e8f073-8b4e-4de1-95f3-f51d1883e434","endedAt":1797853644544}', 1797853644544);
INSERT INTO turns VALUES (19, 'dbb04ab9-8be7-434a-ae94-ae8fb738c796', '{"startedAt":1797853644613,"agent":"keeper","id":"dbb04ab9-8be7-434a-ae94-ae8fb738c796","status":"completed","triggerId":"2e338b57-4698-4a2f-8fb9-2fdf94ea78c3","position":19,"steps":[{"status":"completed","firstPart":0,"startedAt":1797853644614,"usage":{"inputTokens":10,"outputTokens":5,"model":"openai-compatible/fake-model"},"endedAt":1797853644673}],"createdAt":1797853644611,"answerId":"bb142080-2834-4727-97a0-e0953ff49287","endedAt":1797853644673}', 1797853644673);
INSERT INTO turns VALUES (27, 'b27bfc07-6ba0-4393-a641-0a0722fd9ad2', '{"startedAt":1797853644746,"agent":"threadline","kind":"command","id":"b27bfc07-6ba0-4393-a641-0a0722fd9ad2","status":"completed","triggerId":"b7d6b3a3-a58e-44a8-8934-1aa45371c5a9","position":27,"steps":[],"createdAt":1797853644746,"answerId":"91c45f71-3e3c-4439-95f8-fabf1e9b7394","endedAt":1797853644746}', 1797853644746);
INSERT INTO turns VALUES (32, 'c825ea3f-c671-4ef0-afe4-a4d41e2a7d4c', '{"startedAt":1797853644807,"agent":"threadline","kind":"command","id":"c825ea3f-c671-4ef0-afe4-a4d41e2a7d4c","status":"completed","triggerId":"c76f871f-7dcf-4dec-bfa9-95c00bf96a6b","position":32,"steps":[],"createdAt":1797853644807,"answerId":"2d3d1b3c-e7eb-4f88-8a83-244c5011ffee","endedAt":1797853644807}', 1797853644807);
