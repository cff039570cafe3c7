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
INSERT INTO approvals VALUES (12, '2cb83872-8e6d-4d45-8c2b-b91ce6754293', '4703ba6e-053c-4084-9654-a54dce4a8a1a', '{"title":"Run buy","detail":"{\n  \"thing\": \"piano\"\n}","options":[{"id":"allow","kind":"allow_once","label":"Allow"},{"id":"deny","kind":"reject_once","label":"Deny"}],"toolCallId":"call_030909616e474c41be377718","id":"2cb83872-8e6d-4d45-8c2b-b91ce6754293","turnId":"4703ba6e-053c-4084-9654-a54dce4a8a1a","number":1,"status":"pending","createdAt":1797853644503,"deadline":4951540044503}');
INSERT INTO contexts VALUES ('keeper', '{"list":[]}');
INSERT INTO events VALUES (1, '{"type":"thread.created","thread":{"key":"shop","title":"buy piano","status":"active","agent":"keeper","agentState":{},"preferences":{},"participants":[],"startsAt":0,"createdAt":1797853644245},"seq":1,"at":1797853644245}');
INSERT INTO events VALUES (2, '{"type":"item.created","item":{"id":"e37a622b-8dc3-4b4d-ba74-5b9f903d9cd3","role":"user","parts":[{"type":"text","text":"buy piano","state":"done","id":"e37a622b-8dc3-4b4d-ba74-5b9f903d9cd3.0"}],"metadata":{"turnId":"4703ba6e-053c-4084-9654-a54dce4a8a1a","position":2,"createdAt":1797853644245,"author":{"id":"key:admin"}}},"seq":2,"at":1797853644245}');
INSERT INTO events VALUES (3, '{"type":"turn.created","turn":{"agent":"keeper","id":"4703ba6e-053c-4084-9654-a54dce4a8a1a","status":"queued","triggerId":"e37a622b-8dc3-4b4d-ba74-5b9f903d9cd3","position":2,"steps":[],"createdAt":1797853644245},"seq":3,"at":1797853644245}');
INSERT INTO events VALUES (4, '{"type":"turn.status.changed","turnId":"4703ba6e-053c-4084-9654-a54dce4a8a1a","status":"running","seq":4,"at":1797853644249}');
INSERT INTO events VALUES (5, '{"type":"item.created","item":{"id":"a6ed3731-d354-4ea4-8698-67d20e9e60cf","role":"assistant","parts":[],"metadata":{"turnId":"4703ba6e-053c-4084-9654-a54dce4a8a1a","position":3,"createdAt":1797853644249,"author":{"id":"agent:keeper","name":"keeper"}}},"seq":5,"at":1797853644249}');
INSERT INTO events VALUES (6, '{"type":"context.created","agent":"keeper","context":{"list":[]},"seq":6,"at":1797853644251}');
INSERT INTO events VALUES (7, '{"type":"step.created","turnId":"4703ba6e-053c-4084-9654-a54dce4a8a1a","seq":7,"at":1797853644251}');
INSERT INTO events VALUES (8, '{"type":"part.updated","turnId":"4703ba6e-053c-4084-9654-a54dce4a8a1a","itemId":"a6ed3731-d354-4ea4-8698-67d20e9e60cf","part":{"id":"a6ed3731-d354-4ea4-8698-67d20e9e60cf.1","type":"reasoning","text":"A tool can do that.","state":"done"},"seq":8,"at":1797853644481}');
INSERT INTO events VALUES (9, '{"type":"part.updated","turnId":"4703ba6e-053c-4084-9654-a54dce4a8a1a","itemId":"a6ed3731-d354-4ea4-8698-67d20e9e60cf","part":{"type":"dynamic-tool","toolCallId":"call_030909616e474c41be377718","toolName":"buy","input":{"thing":"piano"},"state":"input-available","id":"a6ed3731-d354-4ea4-8698-67d20e9e60cf.2"},"seq":9,"at":1797853644501}');
INSERT INTO events VALUES (10, '{"type":"step.status.changed","turnId":"4703ba6e-053c-4084-9654-a54dce4a8a1a","status":"acting","usage":{"inputTokens":10,"outputTokens":5,"model":"openai-compatible/fake-model"},"seq":10,"at":1797853644502}');
INSERT INTO events VALUES (11, '{"type":"part.updated","turnId":"4703ba6e-053c-4084-9654-a54dce4a8a1a","itemId":"a6ed3731-d354-4ea4-8698-67d20e9e60cf","part":{"type":"dynamic-tool","toolCallId":"call_030909616e474c41be377718","toolName":"buy","input":{"thing":"piano"},"state":"approval-requested","id":"a6ed3731-d354-4ea4-8698-67d20e9e60cf.2","approval":{"id":"2cb83872-8e6d-4d45-8c2b-b91ce6754293"}},"seq":11,"at":1797853644503}');
INSERT INTO events VALUES (12, '{"type":"approval.created","approval":{"title":"Run buy","detail":"{\n  \"thing\": \"piano\"\n}","options":[{"id":"allow","kind":"allow_once","label":"Allow"},{"id":"deny","kind":"reject_once","label":"Deny"}],"toolCallId":"call_030909616e474c41be377718","id":"2cb83872-8e6d-4d45-8c2b-b91ce6754293","turnId":"4703ba6e-053c-4084-9654-a54dce4a8a1a","number":1,"status":"pending","createdAt":1797853644503,"deadline":4951540044503},"seq":12,"at":1797853644503}');
INSERT INTO events VALUES (13, '{"type":"turn.status.changed","turnId":"4703ba6e-053c-4084-9654-a54dce4a8a1a","status":"waiting","waitingFor":{"type":"approval"},"seq":13,"at":1797853644504}');
INSERT INTO events VALUES (14, '{"type":"item.created","item":{"id":"514f4fcf-4b6c-49e5-ad3c-1f2f89f9203c","role":"user","parts":[{"type":"text","text":"and then","state":"done","id":"514f4fcf-4b6c-49e5-ad3c-1f2f89f9203c.0"}],"metadata":{"turnId":"19c18ec5-a16a-42b1-9c0b-6f772e1d72a9","position":14,"createdAt":1797853644547,"author":{"id":"key:admin"}}},"seq":14,"at":1797853644547}');
INSERT INTO events VALUES (15, '{"type":"turn.created","turn":{"agent":"keeper","id":"19c18ec5-a16a-42b1-9c0b-6f772e1d72a9","status":"queued","triggerId":"514f4fcf-4b6c-49e5-ad3c-1f2f89f9203c","position":14,"steps":[],"createdAt":1797853644547},"seq":15,"at":1797853644547}');
INSERT INTO items VALUES (2, 'e37a622b-8dc3-4b4d-ba74-5b9f903d9cd3', '{"id":"e37a622b-8dc3-4b4d-ba74-5b9f903d9cd3","role":"user","metadata":{"turnId":"4703ba6e-053c-4084-9654-a54dce4a8a1a","position":2,"createdAt":1797853644245,"author":{"id":"key:admin"}}}', NULL);
INSERT INTO items VALUES (3, 'a6ed3731-d354-4ea4-8698-67d20e9e60cf', '{"id":"a6ed3731-d354-4ea4-8698-67d20e9e60cf","role":"assistant","metadata":{"turnId":"4703ba6e-053c-4084-9654-a54dce4a8a1a","position":3,"createdAt":1797853644249,"author":{"id":"agent:keeper","name":"keeper"}}}', NULL);
INSERT INTO items VALUES (14, '514f4fcf-4b6c-49e5-ad3c-1f2f89f9203c', '{"id":"514f4fcf-4b6c-49e5-ad3c-1f2f89f9203c","role":"user","metadata":{"turnId":"19c18ec5-a16a-42b1-9c0b-6f772e1d72a9","position":14,"createdAt":1797853644547,"author":{"id":"key:admin"}}}', NULL);
INSERT INTO notes VALUES ('copied', '15');
INSERT INTO parts VALUES (20000, '{"type":"text","text":"buy piano","state":"done","id":"e37a622b-8dc3-4b4d-ba74-5b9f903d9cd3.0"}');
INSERT INTO parts VALUES (30000, '{"id":"a6ed3731-d354-4ea4-8698-67d20e9e60cf.0","type":"step-start"}');
INSERT INTO parts VALUES (30001, '{"id":"a6ed3731-d354-4ea4-8698-67d20e9e60cf.1","type":"reasoning","text":"A tool can do that.","state":"done"}');
INSERT INTO parts VALUES (30002, '{"type":"dynamic-tool","toolCallId":"call_030909616e474c41be377718","toolName":"buy","input":{"thing":"piano"},"state":"approval-requested","id":"a6ed3731-d354-4ea4-8698-67d20e9e60cf.2","approval":{"id":"2cb83872-8e6d-4d45-8c2b-b91ce6754293"}}');
INSERT INTO parts VALUES (140000, '{"type":"text","text":"and then","state":"done","id":"514f4fcf-4b6c-49e5-ad3c-1f2f89f9203c.0"}');
INSERT INTO thread VALUES (1, '{"key":"shop","title":"buy piano","status":"active","agent":"keeper","agentState":{},"preferences":{},"participants":[],"startsAt":0,"createdAt":1797853644245}');
INSERT INTO timers VALUES ('approvals', 4951540044503, 0, 0);
INSERT INTO turns VALUES (2, '4703ba6e-053c-4084-9654-a54dce4a8a1a', '{"startedAt":1797853644249,"agent":"keeper","id":"4703ba6e-053c-4084-9654-a54dce4a8a1a","status":"waiting","triggerId":"e37a622b-8dc3-4b4d-ba74-5b9f903d9cd3","position":2,"steps":[{"status":"acting","firstPart":0,"startedAt":1797853644251,"usage":{"inputTokens":10,"outputTokens":5,"model":"openai-compatible/fake-model"}}],"createdAt":1797853644245,"answerId":"a6ed3731-d354-4ea4-8698-67d20e9e60cf","waitingFor":{"type":"approval"}}', NULL);
INSERT INTO turns VALUES (14, '19c18ec5-a16a-42b1-9c0b-6f772e1d72a9', '{"agent":"keeper","id":"19c18ec5-a16a-42b1-9c0b-6f772e1d72a9","status":"queued","triggerId":"514f4fcf-4b6c-49e5-ad3c-1f2f89f9203c","position":14,"steps":[],"createdAt":1797853644547}', NULL);
