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
INSERT INTO approvals VALUES (7, '94abf793-fe51-4826-8403-a8e201308543', 'dc352c5b-0a8a-45c0-86da-99411b50a31d', '{"title":"Go on?","options":[{"id":"approve","kind":"allow_once","label":"Approve"},{"id":"reject","kind":"reject_once","label":"Reject"}],"requestId":"ask question #1","requester":"key:admin","id":"94abf793-fe51-4826-8403-a8e201308543","turnId":"dc352c5b-0a8a-45c0-86da-99411b50a31d","number":1,"status":"allowed","createdAt":1797853644648,"deadline":4951540044648,"decidedAt":1797853644697,"optionId":"approve","decidedBy":{"id":"key:admin"}}');
INSERT INTO approvals VALUES (18, '0fc39aa9-93eb-4da8-85b0-054b53108380', '9a07dcee-88c2-4448-b1aa-7c64bf4653bb', '{"title":"Go on?","options":[{"id":"approve","kind":"allow_once","label":"Approve"},{"id":"reject","kind":"reject_once","label":"Reject"}],"requestId":"ask question #1","requester":"key:admin","id":"0fc39aa9-93eb-4da8-85b0-054b53108380","turnId":"9a07dcee-88c2-4448-b1aa-7c64bf4653bb","number":1,"status":"pending","createdAt":1797853644779,"deadline":4951540044779}');
INSERT INTO events VALUES (1, '{"type":"thread.created","thread":{"key":"runs","title":"!gate","status":"active","agent":"keeper","agentState":{},"preferences":{},"participants":[],"startsAt":0,"createdAt":1797853644589},"seq":1,"at":1797853644590}');
INSERT INTO events VALUES (2, '{"type":"item.created","item":{"id":"79683bc5-2e7c-4916-b07c-b69bb1a00d7c","role":"user","parts":[{"type":"text","text":"!gate","state":"done","id":"79683bc5-2e7c-4916-b07c-b69bb1a00d7c.0"}],"metadata":{"turnId":"dc352c5b-0a8a-45c0-86da-99411b50a31d","position":2,"createdAt":1797853644589,"author":{"id":"key:admin"}}},"seq":2,"at":1797853644590}');
INSERT INTO events VALUES (3, '{"type":"turn.created","turn":{"agent":"threadline","kind":"run","run":{"workflow":"gate","title":"gate"},"id":"dc352c5b-0a8a-45c0-86da-99411b50a31d","status":"queued","triggerId":"79683bc5-2e7c-4916-b07c-b69bb1a00d7c","position":2,"steps":[],"createdAt":1797853644589},"seq":3,"at":1797853644590}');
INSERT INTO events VALUES (4, '{"type":"turn.status.changed","turnId":"dc352c5b-0a8a-45c0-86da-99411b50a31d","status":"running","seq":4,"at":1797853644590}');
INSERT INTO events VALUES (5, '{"type":"item.created","item":{"id":"f3f26523-11bd-4dea-a982-594a654358e1","role":"assistant","parts":[],"metadata":{"turnId":"dc352c5b-0a8a-45c0-86da-99411b50a31d","position":3,"createdAt":1797853644589,"author":{"id":"agent:threadline","name":"threadline"}}},"seq":5,"at":1797853644590}');
INSERT INTO events VALUES (6, '{"type":"part.updated","turnId":"dc352c5b-0a8a-45c0-86da-99411b50a31d","itemId":"f3f26523-11bd-4dea-a982-594a654358e1","part":{"id":"f3f26523-11bd-4dea-a982-594a654358e1.0","type":"data-card","data":{"name":"state","text":"Asking."}},"seq":6,"at":1797853644631}');
INSERT INTO events VALUES (7, '{"type":"approval.created","approval":{"title":"Go on?","options":[{"id":"approve","kind":"allow_once","label":"Approve"},{"id":"reject","kind":"reject_once","label":"Reject"}],"requestId":"ask question #1","requester":"key:admin","id":"94abf793-fe51-4826-8403-a8e201308543","turnId":"dc352c5b-0a8a-45c0-86da-99411b50a31d","number":1,"status":"pending","createdAt":1797853644648,"deadline":4951540044648},"seq":7,"at":1797853644648}');
INSERT INTO events VALUES (8, '{"type":"turn.status.changed","turnId":"dc352c5b-0a8a-45c0-86da-99411b50a31d","status":"waiting","waitingFor":{"type":"approval"},"seq":8,"at":1797853644648}');
INSERT INTO events VALUES (9, '{"type":"approval.status.changed","turnId":"dc352c5b-0a8a-45c0-86da-99411b50a31d","approvalId":"94abf793-fe51-4826-8403-a8e201308543","status":"allowed","optionId":"approve","decidedBy":{"id":"key:admin"},"seq":9,"at":1797853644697}');
INSERT INTO events VALUES (10, '{"type":"turn.status.changed","turnId":"dc352c5b-0a8a-45c0-86da-99411b50a31d","status":"running","seq":10,"at":1797853644697}');
INSERT INTO events VALUES (11, '{"type":"part.updated","turnId":"dc352c5b-0a8a-45c0-86da-99411b50a31d","itemId":"f3f26523-11bd-4dea-a982-594a654358e1","part":{"id":"f3f26523-11bd-4dea-a982-594a654358e1.1","type":"text","text":"Over.","state":"done"},"seq":11,"at":1797853644720}');
INSERT INTO events VALUES (12, '{"type":"turn.status.changed","turnId":"dc352c5b-0a8a-45c0-86da-99411b50a31d","status":"completed","result":{"outcome":"approved"},"seq":12,"at":1797853644720}');
INSERT INTO events VALUES (13, '{"type":"item.created","item":{"id":"7b2b15e5-0caf-4c35-8e8e-c5e930a7fb4d","role":"user","parts":[{"type":"text","text":"!gate","state":"done","id":"7b2b15e5-0caf-4c35-8e8e-c5e930a7fb4d.0"}],"metadata":{"turnId":"9a07dcee-88c2-4448-b1aa-7c64bf4653bb","position":13,"createdAt":1797853644764,"author":{"id":"key:admin"}}},"seq":13,"at":1797853644764}');
INSERT INTO events VALUES (14, '{"type":"turn.created","turn":{"agent":"threadline","kind":"run","run":{"workflow":"gate","title":"gate"},"id":"9a07dcee-88c2-4448-b1aa-7c64bf4653bb","status":"queued","triggerId":"7b2b15e5-0caf-4c35-8e8e-c5e930a7fb4d","position":13,"steps":[],"createdAt":1797853644764},"seq":14,"at":1797853644764}');
INSERT INTO events VALUES (15, '{"type":"turn.status.changed","turnId":"9a07dcee-88c2-4448-b1aa-7c64bf4653bb","status":"running","seq":15,"at":1797853644764}');
INSERT INTO events VALUES (16, '{"type":"item.created","item":{"id":"8b0401d6-4d54-42fa-9143-2ef65b446010","role":"assistant","parts":[],"metadata":{"turnId":"9a07dcee-88c2-4448-b1aa-7c64bf4653bb","position":14,"createdAt":1797853644764,"author":{"id":"agent:threadline","name":"threadline"}}},"seq":16,"at":1797853644764}');
INSERT INTO events VALUES (17, '{"type":"part.updated","turnId":"9a07dcee-88c2-4448-b1aa-7c64bf4653bb","itemId":"8b0401d6-4d54-42fa-9143-2ef65b446010","part":{"id":"8b0401d6-4d54-42fa-9143-2ef65b446010.0","type":"data-card","data":{"name":"state","text":"Asking."}},"seq":17,"at":1797853644775}');
INSERT INTO events VALUES (18, '{"type":"approval.created","approval":{"title":"Go on?","options":[{"id":"approve","kind":"allow_once","label":"Approve"},{"id":"reject","kind":"reject_once","label":"Reject"}],"requestId":"ask question #1","requester":"key:admin","id":"0fc39aa9-93eb-4da8-85b0-054b53108380","turnId":"9a07dcee-88c2-4448-b1aa-7c64bf4653bb","number":1,"status":"pending","createdAt":1797853644779,"deadline":4951540044779},"seq":18,"at":1797853644779}');
INSERT INTO events VALUES (19, '{"type":"turn.status.changed","turnId":"9a07dcee-88c2-4448-b1aa-7c64bf4653bb","status":"waiting","waitingFor":{"type":"approval"},"seq":19,"at":1797853644779}');
INSERT INTO items VALUES (2, '79683bc5-2e7c-4916-b07c-b69bb1a00d7c', '{"id":"79683bc5-2e7c-4916-b07c-b69bb1a00d7c","role":"user","metadata":{"turnId":"dc352c5b-0a8a-45c0-86da-99411b50a31d","position":2,"createdAt":1797853644589,"author":{"id":"key:admin"}}}', NULL);
INSERT INTO items VALUES (3, 'f3f26523-11bd-4dea-a982-594a654358e1', '{"id":"f3f26523-11bd-4dea-a982-594a654358e1","role":"assistant","metadata":{"turnId":"dc352c5b-0a8a-45c0-86da-99411b50a31d","position":3,"createdAt":1797853644589,"author":{"id":"agent:threadline","name":"threadline"}}}', NULL);
INSERT INTO items VALUES (13, '7b2b15e5-0caf-4c35-8e8e-c5e930a7fb4d', '{"id":"7b2b15e5-0caf-4c35-8e8e-c5e930a7fb4d","role":"user","metadata":{"turnId":"9a07dcee-88c2-4448-b1aa-7c64bf4653bb","position":13,"createdAt":1797853644764,"author":{"id":"key:admin"}}}', NULL);
INSERT INTO items VALUES (14, '8b0401d6-4d54-42fa-9143-2ef65b446010', '{"id":"8b0401d6-4d54-42fa-9143-2ef65b446010","role":"assistant","metadata":{"turnId":"9a07dcee-88c2-4448-b1aa-7c64bf4653bb","position":14,"createdAt":1797853644764,"author":{"id":"agent:threadline","name":"threadline"}}}', NULL);
INSERT INTO notes VALUES ('copied', '19');
INSERT INTO notes VALUES ('turn:9a07dcee-88c2-4448-b1aa-7c64bf4653bb', '{}');
INSERT INTO parts VALUES (20000, '{"type":"text","text":"!gate","state":"done","id":"79683bc5-2e7c-4916-b07c-b69bb1a00d7c.0"}');
INSERT INTO parts VALUES (30000, '{"id":"f3f26523-11bd-4dea-a982-594a654358e1.0","type":"data-card","data":{"name":"state","text":"Asking."}}');
INSERT INTO parts VALUES (30001, '{"id":"f3f26523-11bd-4dea-a982-594a654358e1.1","type":"text","text":"Over.","state":"done"}');
INSERT INTO parts VALUES (130000, '{"type":"text","text":"!gate","state":"done","id":"7b2b15e5-0caf-4c35-8e8e-c5e930a7fb4d.0"}');
INSERT INTO parts VALUES (140000, '{"id":"8b0401d6-4d54-42fa-9143-2ef65b446010.0","type":"data-card","data":{"name":"state","text":"Asking."}}');
INSERT INTO thread VALUES (1, '{"key":"runs","title":"!gate","status":"active","agent":"keeper","agentState":{},"preferences":{},"participants":[],"startsAt":0,"createdAt":1797853644589}');
INSERT INTO timers VALUES ('approvals', 4951540044779, 0, 0);
INSERT INTO turns VALUES (2, 'dc352c5b-0a8a-45c0-86da-99411b50a31d', '{"startedAt":1797853644590,"agent":"threadline","kind":"run","run":{"workflow":"gate","title":"gate"},"id":"dc352c5b-0a8a-45c0-86da-99411b50a31d","status":"completed","triggerId":"79683bc5-2e7c-4916-b07c-b69bb1a00d7c","position":2,"steps":[],"createdAt":1797853644589,"answerId":"f3f26523-11bd-4dea-a982-594a654358e1","result":{"outcome":"approved"},"endedAt":1797853644720}', 1797853644720);
INSERT INTO turns VALUES (13, '9a07dcee-88c2-4448-b1aa-7c64bf4653bb', '{"startedAt":1797853644764,"agent":"threadline","kind":"run","run":{"workflow":"gate","title":"gate"},"id":"9a07dcee-88c2-4448-b1aa-7c64bf4653bb","status":"waiting","triggerId":"7b2b15e5-0caf-4c35-8e8e-c5e930a7fb4d","position":13,"steps":[],"createdAt":1797853644764,"answerId":"8b0401d6-4d54-42fa-9143-2ef65b446010","waitingFor":{"type":"approval"}}', NULL);
