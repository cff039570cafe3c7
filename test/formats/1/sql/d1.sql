CREATE TABLE d1_migrations (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT UNIQUE,
  applied_at TIMESTAMP DEFAULT CURRENT_TIMESTAMP NOT NULL
);
CREATE TABLE `audit` (
	`seq` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`at` integer NOT NULL,
	`action` text NOT NULL,
	`actor` text,
	`subject` text NOT NULL,
	`detail` text NOT NULL
);
CREATE UNIQUE INDEX `audit_id_unique` ON `audit` (`id`);
CREATE TABLE `grants` (
	`id` text PRIMARY KEY NOT NULL,
	`body` text NOT NULL
);
CREATE TABLE `channel_agents` (
	`channel` text PRIMARY KEY NOT NULL,
	`agent` text NOT NULL,
	`workspace` text
);
CREATE TABLE `prompts` (
	`name` text PRIMARY KEY NOT NULL,
	`prompt` text NOT NULL
);
CREATE TABLE `machines` (
	`name` text PRIMARY KEY NOT NULL,
	`created_at` integer NOT NULL
);
CREATE TABLE `platform_state` (
	`key` text PRIMARY KEY NOT NULL,
	`value` text NOT NULL,
	`expires_at` integer
);
CREATE TABLE `reviewers` (
	`name` text PRIMARY KEY NOT NULL,
	`reputation` integer NOT NULL
);
CREATE TABLE `settled_reviews` (
	`id` text PRIMARY KEY NOT NULL
);
CREATE TABLE `schedules` (
	`thread_key` text NOT NULL,
	`id` text NOT NULL,
	`next_at` integer NOT NULL,
	`body` text NOT NULL,
	PRIMARY KEY(`thread_key`, `id`)
);
CREATE TABLE `items` (
	`thread_key` text NOT NULL,
	`position` integer NOT NULL,
	`id` text NOT NULL,
	`turn_id` text NOT NULL,
	`role` text NOT NULL,
	`author_id` text NOT NULL,
	`created_at` integer NOT NULL,
	`version` integer NOT NULL,
	`terms` text,
	`parts` text NOT NULL,
	PRIMARY KEY(`thread_key`, `position`)
);
CREATE TABLE `threads` (
	`key` text PRIMARY KEY NOT NULL,
	`title` text NOT NULL,
	`status` text NOT NULL,
	`activity` text NOT NULL,
	`agent` text NOT NULL,
	`platform` text,
	`pinned` integer NOT NULL,
	`forked_from` text,
	`parent` text,
	`terms` text NOT NULL,
	`created_at` integer NOT NULL,
	`updated_at` integer NOT NULL,
	`version` integer NOT NULL
);
CREATE INDEX `threads_updated` ON `threads` (`updated_at`);
CREATE INDEX `threads_listed` ON `threads` (`status`,`pinned`,`updated_at`,`key`);
CREATE TABLE `turns` (
	`thread_key` text NOT NULL,
	`id` text NOT NULL,
	`status` text NOT NULL,
	`agent` text NOT NULL,
	`workflow` text,
	`title` text,
	`error_code` text,
	`steps` integer NOT NULL,
	`input_tokens` integer NOT NULL,
	`output_tokens` integer NOT NULL,
	`cost` real,
	`created_at` integer NOT NULL,
	`ended_at` integer,
	`version` integer NOT NULL,
	PRIMARY KEY(`thread_key`, `id`)
);
CREATE INDEX `turns_created` ON `turns` (`created_at`);
CREATE INDEX `turns_runs` ON `turns` (`created_at`,`id`) WHERE workflow is not null;
CREATE TABLE search_terms (
    term TEXT NOT NULL, thread_key TEXT NOT NULL, in_title INTEGER NOT NULL, position INTEGER NOT NULL,
    PRIMARY KEY (term, thread_key, in_title)
  ) WITHOUT ROWID;
INSERT INTO d1_migrations VALUES (1, '0000_initial.sql', '2026-12-21 11:47:24');
INSERT INTO audit VALUES (1, '554b6569-78f4-4a50-b1f6-758b0a9bfb90', 1797853644018, 'person.granted', '{"id":"key:admin"}', 'slack:umember', '{"role":"member","name":"Ada","dailyTokens":500000}');
INSERT INTO audit VALUES (2, '93652963-fd2f-4267-9976-63299f8cb076', 1797853644069, 'key.created', '{"id":"key:admin"}', 'key:14332333bf88e503', '{"name":"sample","scope":"chat","dailyTokens":500000}');
INSERT INTO audit VALUES (3, 'a7c2a918-6ab7-4633-a92c-20b8924d04f9', 1797853644097, 'machine.added', '{"id":"key:admin"}', 'laptop', '{}');
INSERT INTO audit VALUES (4, '75bd2e79-050e-4b2a-b138-7dad9dc8fca8', 1797853644120, 'machine.added', '{"id":"key:admin"}', 'desktop', '{}');
INSERT INTO audit VALUES (5, '94abf793-fe51-4826-8403-a8e201308543', 1797853644697, 'approval.allowed', '{"id":"key:admin"}', 'runs', '{"turnId":"dc352c5b-0a8a-45c0-86da-99411b50a31d","agent":"threadline","title":"Go on?","optionId":"approve"}');
INSERT INTO grants VALUES ('slack:umember', '{"id":"slack:umember","role":"member","name":"Ada","dailyTokens":500000,"grantedBy":"key:admin","grantedAt":1797853644018}');
INSERT INTO grants VALUES ('key:14332333bf88e503', '{"id":"key:14332333bf88e503","name":"sample","dailyTokens":500000,"role":"member","grantedBy":"key:admin","grantedAt":1797853644069}');
INSERT INTO machines VALUES ('laptop', 1797853644089);
INSERT INTO machines VALUES ('desktop', 1797853644112);
INSERT INTO platform_state VALUES ('slack:person:UMEMBER', '{"name":"name-of-UMEMBER"}', 4951475244582);
INSERT INTO schedules VALUES ('list', 'a8ef83', 5210653644726, '{"id":"a8ef83","kind":"post","text":"water the oak","creator":{"id":"key:admin"},"timeZone":"UTC","nextAt":5210653644726,"createdAt":1797853644746}');
INSERT INTO schedules VALUES ('list', '68605b', 5210740044806, '{"id":"68605b","kind":"turn","text":"count the acorns","agent":"keeper","preferences":{},"creator":{"id":"key:admin"},"timeZone":"UTC","nextAt":5210740044806,"createdAt":1797853644807}');
INSERT INTO items VALUES ('shop', 2, 'e37a622b-8dc3-4b4d-ba74-5b9f903d9cd3', '4703ba6e-053c-4084-9654-a54dce4a8a1a', 'user', 'key:admin', 1797853644245, 15, '["buy","piano"]', '[{"type":"text","text":"buy piano","state":"done","id":"e37a622b-8dc3-4b4d-ba74-5b9f903d9cd3.0"}]');
INSERT INTO items VALUES ('shop', 3, 'a6ed3731-d354-4ea4-8698-67d20e9e60cf', '4703ba6e-053c-4084-9654-a54dce4a8a1a', 'assistant', 'agent:keeper', 1797853644249, 15, NULL, '[{"id":"a6ed3731-d354-4ea4-8698-67d20e9e60cf.0","type":"step-start"},{"id":"a6ed3731-d354-4ea4-8698-67d20e9e60cf.1","type":"reasoning","text":"A tool can do that.","state":"done"},{"type":"dynamic-tool","toolCallId":"call_030909616e474c41be377718","toolName":"buy","input":{"thing":"piano"},"state":"approval-requested","id":"a6ed3731-d354-4ea4-8698-67d20e9e60cf.2","approval":{"id":"2cb83872-8e6d-4d45-8c2b-b91ce6754293"}}]');
INSERT INTO items VALUES ('shop', 14, '514f4fcf-4b6c-49e5-ad3c-1f2f89f9203c', '19c18ec5-a16a-42b1-9c0b-6f772e1d72a9', 'user', 'key:admin', 1797853644547, 15, '["and","then"]', '[{"type":"text","text":"and then","state":"done","id":"514f4fcf-4b6c-49e5-ad3c-1f2f89f9203c.0"}]');
INSERT INTO items VALUES ('list', 2, 'first', 'a66ad1f0-1cda-4db9-b3e8-60a4cbdaa3a2', 'user', 'key:14332333bf88e503', 1797853644276, 23, '["add","marzipan"]', '[{"type":"text","text":"add marzipan","state":"done","id":"first.0"}]');
INSERT INTO items VALUES ('list', 3, '75e8f073-8b4e-4de1-95f3-f51d1883e434', 'a66ad1f0-1cda-4db9-b3e8-60a4cbdaa3a2', 'assistant', 'agent:keeper', 1797853644278, 23, '["done"]', '[{"id":"75e8f073-8b4e-4de1-95f3-f51d1883e434.0","type":"step-start"},{"id":"75e8f073-8b4e-4de1-95f3-f51d1883e434.1","type":"reasoning","text":"A tool can do that.","state":"done"},{"type":"dynamic-tool","toolCallId":"call_4c610803a47f4ac5ad603326","toolName":"add","input":{"thing":"marzipan"},"state":"output-available","id":"75e8f073-8b4e-4de1-95f3-f51d1883e434.2","startedAt":1797853644505,"output":null,"endedAt":1797853644510},{"id":"75e8f073-8b4e-4de1-95f3-f51d1883e434.3","type":"step-start"},{"id":"75e8f073-8b4e-4de1-95f3-f51d1883e434.4","type":"text","text":"Done.","state":"done"}]');
INSERT INTO items VALUES ('list', 19, '2e338b57-4698-4a2f-8fb9-2fdf94ea78c3', 'dbb04ab9-8be7-434a-ae94-ae8fb738c796', 'user', 'key:14332333bf88e503', 1797853644611, 37, '["keep","this","recipe"]', '[{"type":"text","text":"Keep this recipe","state":"done","id":"2e338b57-4698-4a2f-8fb9-2fdf94ea78c3.0"},{"type":"file","fileId":"f5a0213e-35ee-4606-9a14-16fe9ec261c0","filename":"recipe.txt","mediaType":"text/plain","size":18,"url":"/api/threads/list/files/f5a0213e-35ee-4606-9a14-16fe9ec261c0","id":"2e338b57-4698-4a2f-8fb9-2fdf94ea78c3.1"}]');
INSERT INTO items VALUES ('list', 20, 'bb142080-2834-4727-97a0-e0953ff49287', 'dbb04ab9-8be7-434a-ae94-ae8fb738c796', 'assistant', 'agent:keeper', 1797853644613, 37, '["heard","recipe"]', '[{"id":"bb142080-2834-4727-97a0-e0953ff49287.0","type":"step-start"},{"id":"bb142080-2834-4727-97a0-e0953ff49287.1","type":"text","text":"Heard recipe","state":"done"}]');
INSERT INTO items VALUES ('runs', 2, '79683bc5-2e7c-4916-b07c-b69bb1a00d7c', 'dc352c5b-0a8a-45c0-86da-99411b50a31d', 'user', 'key:admin', 1797853644589, 19, '["gate"]', '[{"type":"text","text":"!gate","state":"done","id":"79683bc5-2e7c-4916-b07c-b69bb1a00d7c.0"}]');
INSERT INTO items VALUES ('runs', 3, 'f3f26523-11bd-4dea-a982-594a654358e1', 'dc352c5b-0a8a-45c0-86da-99411b50a31d', 'assistant', 'agent:threadline', 1797853644589, 19, '["over"]', '[{"id":"f3f26523-11bd-4dea-a982-594a654358e1.0","type":"data-card","data":{"name":"state","text":"Asking."}},{"id":"f3f26523-11bd-4dea-a982-594a654358e1.1","type":"text","text":"Over.","state":"done"}]');
INSERT INTO items VALUES ('runs', 13, '7b2b15e5-0caf-4c35-8e8e-c5e930a7fb4d', '9a07dcee-88c2-4448-b1aa-7c64bf4653bb', 'user', 'key:admin', 1797853644764, 19, '["gate"]', '[{"type":"text","text":"!gate","state":"done","id":"7b2b15e5-0caf-4c35-8e8e-c5e930a7fb4d.0"}]');
INSERT INTO items VALUES ('runs', 14, '8b0401d6-4d54-42fa-9143-2ef65b446010', '9a07dcee-88c2-4448-b1aa-7c64bf4653bb', 'assistant', 'agent:threadline', 1797853644764, 19, NULL, '[{"id":"8b0401d6-4d54-42fa-9143-2ef65b446010.0","type":"data-card","data":{"name":"state","text":"Asking."}}]');
INSERT INTO items VALUES ('slack:C1:1797853644.137000', 2, 'slack:1797853644.137000', '77be290c-5256-4f21-ad8f-3e916d202293', 'user', 'slack:UMEMBER', 1797853644634, 18, '["hello"]', '[{"type":"text","text":"hello","state":"done","id":"slack:1797853644.137000.0"}]');
INSERT INTO items VALUES ('slack:C1:1797853644.137000', 3, '914d6531-a97f-4d8c-86ee-d26b834fa91e', '77be290c-5256-4f21-ad8f-3e916d202293', 'assistant', 'agent:keeper', 1797853644636, 18, '["heard","hello"]', '[{"id":"914d6531-a97f-4d8c-86ee-d26b834fa91e.0","type":"step-start"},{"id":"914d6531-a97f-4d8c-86ee-d26b834fa91e.1","type":"text","text":"Heard hello","state":"done"}]');
INSERT INTO items VALUES ('slack:C1:1797853644.137000', 11, 'slack:1797853644.766000', 'd015334a-58ea-4ea3-8e6a-a9c2e41eee5c', 'user', 'slack:UMEMBER', 1797853644796, 18, '["again"]', '[{"type":"text","text":"again","state":"done","id":"slack:1797853644.766000.0"}]');
INSERT INTO items VALUES ('slack:C1:1797853644.137000', 12, '2831b7b1-3773-4827-990a-0ad2d9d5b06e', 'd015334a-58ea-4ea3-8e6a-a9c2e41eee5c', 'assistant', 'agent:keeper', 1797853644797, 18, '["heard","again"]', '[{"id":"2831b7b1-3773-4827-990a-0ad2d9d5b06e.0","type":"step-start"},{"id":"2831b7b1-3773-4827-990a-0ad2d9d5b06e.1","type":"text","text":"Heard again","state":"done"}]');
INSERT INTO items VALUES ('list', 27, 'b7d6b3a3-a58e-44a8-8934-1aa45371c5a9', 'b27bfc07-6ba0-4393-a641-0a0722fd9ad2', 'user', 'key:admin', 1797853644746, 37, NULL, '[{"type":"text","text":"!remind me in 3000 days to water the oak","state":"done","id":"b7d6b3a3-a58e-44a8-8934-1aa45371c5a9.0"}]');
INSERT INTO items VALUES ('list', 28, '91c45f71-3e3c-4439-95f8-fabf1e9b7394', 'b27bfc07-6ba0-4393-a641-0a0722fd9ad2', 'assistant', 'agent:threadline', 1797853644746, 37, NULL, '[{"type":"text","text":"I will remind you on Fri 9 Mar 2035, 11:47:24 (UTC): water the oak\n\nYour time zone is not known, so this is in UTC. To cancel: `!remind-cancel a8ef83`","state":"done","id":"91c45f71-3e3c-4439-95f8-fabf1e9b7394.0"}]');
INSERT INTO items VALUES ('list', 32, 'c76f871f-7dcf-4dec-bfa9-95c00bf96a6b', 'c825ea3f-c671-4ef0-afe4-a4d41e2a7d4c', 'user', 'key:admin', 1797853644807, 37, NULL, '[{"type":"text","text":"!schedule in 3001 days count the acorns","state":"done","id":"c76f871f-7dcf-4dec-bfa9-95c00bf96a6b.0"}]');
INSERT INTO items VALUES ('list', 33, '2d3d1b3c-e7eb-4f88-8a83-244c5011ffee', 'c825ea3f-c671-4ef0-afe4-a4d41e2a7d4c', 'assistant', 'agent:threadline', 1797853644807, 37, NULL, '[{"type":"text","text":"I will ask keeper on Sat 10 Mar 2035, 11:47:24 (UTC): count the acorns\n\nYour time zone is not known, so this is in UTC. To cancel: `!remind-cancel 68605b`","state":"done","id":"2d3d1b3c-e7eb-4f88-8a83-244c5011ffee.0"}]');
INSERT INTO items VALUES ('list~682fb12d6ec1', 2, 'first', '0e0da01c-fe0d-4725-8318-74fabbc97342', 'user', 'key:14332333bf88e503', 1797853644276, 7, '["add","marzipan"]', '[{"type":"text","text":"add marzipan","state":"done","id":"first.0"}]');
INSERT INTO items VALUES ('list~682fb12d6ec1', 3, '75e8f073-8b4e-4de1-95f3-f51d1883e434', '0e0da01c-fe0d-4725-8318-74fabbc97342', 'assistant', 'agent:keeper', 1797853644278, 7, '["done"]', '[{"id":"75e8f073-8b4e-4de1-95f3-f51d1883e434.0","type":"step-start"},{"id":"75e8f073-8b4e-4de1-95f3-f51d1883e434.1","type":"reasoning","text":"A tool can do that.","state":"done"},{"type":"dynamic-tool","toolCallId":"call_4c610803a47f4ac5ad603326","toolName":"add","input":{"thing":"marzipan"},"state":"output-available","id":"75e8f073-8b4e-4de1-95f3-f51d1883e434.2","startedAt":1797853644505,"output":null,"endedAt":1797853644510},{"id":"75e8f073-8b4e-4de1-95f3-f51d1883e434.3","type":"step-start"},{"id":"75e8f073-8b4e-4de1-95f3-f51d1883e434.4","type":"text","text":"Done.","state":"done"}]');
INSERT INTO items VALUES ('list~682fb12d6ec1', 5, '2e338b57-4698-4a2f-8fb9-2fdf94ea78c3', 'f460198d-1161-4011-ac1f-2a3b31f1aace', 'user', 'key:14332333bf88e503', 1797853644611, 7, '["keep","this","recipe"]', '[{"type":"text","text":"Keep this recipe","state":"done","id":"2e338b57-4698-4a2f-8fb9-2fdf94ea78c3.0"},{"type":"file","filename":"recipe.txt","mediaType":"text/plain","size":18,"url":"/api/threads/list/files/f5a0213e-35ee-4606-9a14-16fe9ec261c0","id":"2e338b57-4698-4a2f-8fb9-2fdf94ea78c3.1"}]');
INSERT INTO items VALUES ('list~682fb12d6ec1', 6, 'bb142080-2834-4727-97a0-e0953ff49287', 'f460198d-1161-4011-ac1f-2a3b31f1aace', 'assistant', 'agent:keeper', 1797853644613, 7, '["heard","recipe"]', '[{"id":"bb142080-2834-4727-97a0-e0953ff49287.0","type":"step-start"},{"id":"bb142080-2834-4727-97a0-e0953ff49287.1","type":"text","text":"Heard recipe","state":"done"}]');
INSERT INTO items VALUES ('parent', 2, '5e87fe77-1816-4162-918b-9c0aab8380ad', 'a3928e8c-3262-472f-927c-5a071a667e4b', 'user', 'key:admin', 1797853644842, 25, '["delegate","errand"]', '[{"type":"text","text":"delegate errand","state":"done","id":"5e87fe77-1816-4162-918b-9c0aab8380ad.0"}]');
INSERT INTO items VALUES ('parent', 3, '9050ced5-99a2-4cbb-b8b2-aeea374e5c8f', 'a3928e8c-3262-472f-927c-5a071a667e4b', 'assistant', 'agent:keeper', 1797853644844, 25, '["done"]', '[{"id":"9050ced5-99a2-4cbb-b8b2-aeea374e5c8f.0","type":"step-start"},{"id":"9050ced5-99a2-4cbb-b8b2-aeea374e5c8f.1","type":"reasoning","text":"A tool can do that.","state":"done"},{"type":"dynamic-tool","toolCallId":"call_26365f36ab7a41b8be88c8e0","toolName":"start_agent","input":{"title":"Errand","prompt":"errand"},"state":"output-available","id":"9050ced5-99a2-4cbb-b8b2-aeea374e5c8f.2","startedAt":1797853644863,"output":{"key":"parent~357e58f4c3c5"},"endedAt":1797853644875},{"id":"9050ced5-99a2-4cbb-b8b2-aeea374e5c8f.3","type":"data-child","data":{"key":"parent~357e58f4c3c5","title":"Errand","agent":"keeper","status":"completed"}},{"id":"9050ced5-99a2-4cbb-b8b2-aeea374e5c8f.4","type":"step-start"},{"id":"9050ced5-99a2-4cbb-b8b2-aeea374e5c8f.5","type":"text","text":"Done.","state":"done"}]');
INSERT INTO items VALUES ('parent', 21, 'a0765fcf-5cb7-4f1b-99a2-66ce6904fffe', '6f248733-92a2-412f-98cd-f087f5b030c1', 'user', 'key:admin', 1797853644913, 25, '["the","answer","of","child","thread","errand"]', '[{"type":"text","text":"The answer of the child thread \"Errand\"","state":"done","id":"a0765fcf-5cb7-4f1b-99a2-66ce6904fffe.0"}]');
INSERT INTO items VALUES ('parent', 22, '5f7327e5-15e6-4219-ac03-0f39414fe27d', '6f248733-92a2-412f-98cd-f087f5b030c1', 'assistant', 'agent:threadline', 1797853644913, 25, '["heard","errand"]', '[{"type":"text","text":"Heard errand","state":"done","id":"5f7327e5-15e6-4219-ac03-0f39414fe27d.0"},{"type":"data-context","data":{"title":"The answer of the child thread \"Errand\"","text":"Heard errand"},"id":"5f7327e5-15e6-4219-ac03-0f39414fe27d.1"}]');
INSERT INTO items VALUES ('parent~357e58f4c3c5', 2, 'task', 'a0765fcf-5cb7-4f1b-99a2-66ce6904fffe', 'user', 'key:admin', 1797853644870, 10, '["errand"]', '[{"type":"text","text":"errand","state":"done","id":"task.0"}]');
INSERT INTO items VALUES ('parent~357e58f4c3c5', 3, '686f88c9-f74e-4246-aabc-32d191f8c8dc', 'a0765fcf-5cb7-4f1b-99a2-66ce6904fffe', 'assistant', 'agent:keeper', 1797853644871, 10, '["heard","errand"]', '[{"id":"686f88c9-f74e-4246-aabc-32d191f8c8dc.0","type":"step-start"},{"id":"686f88c9-f74e-4246-aabc-32d191f8c8dc.1","type":"text","text":"Heard errand","state":"done"}]');
INSERT INTO items VALUES ('away', 2, 'e34cca5c-d195-4d54-ad21-0cd0669e2296', '993df81c-e3fd-4dda-ba9f-449e4fa7a24f', 'user', 'key:admin', 1797853644945, 8, '["say","awake"]', '[{"type":"text","text":"say awake","state":"done","id":"e34cca5c-d195-4d54-ad21-0cd0669e2296.0"}]');
INSERT INTO items VALUES ('away', 3, '366f1bc1-db4a-4e81-bb83-056aa2fc81eb', '993df81c-e3fd-4dda-ba9f-449e4fa7a24f', 'assistant', 'agent:desktop/mock', 1797853644947, 8, NULL, '[{"id":"366f1bc1-db4a-4e81-bb83-056aa2fc81eb.0","type":"step-start"},{"type":"data-notice","data":{"text":"Waiting for the machine \"desktop\", which is offline. This goes on when its relay is back."},"id":"366f1bc1-db4a-4e81-bb83-056aa2fc81eb.1"}]');
INSERT INTO threads VALUES ('shop', 'buy piano', 'active', 'approval', 'keeper', NULL, 0, NULL, NULL, '["buy","piano","shop"]', 1797853644245, 1797853644547, 15);
INSERT INTO threads VALUES ('list', 'Groceries', 'active', 'idle', 'keeper', NULL, 1, NULL, NULL, '["groceries","list"]', 1797853644276, 1797853644832, 37);
INSERT INTO threads VALUES ('runs', '!gate', 'active', 'approval', 'keeper', NULL, 0, NULL, NULL, '["gate","runs"]', 1797853644589, 1797853644779, 19);
INSERT INTO threads VALUES ('slack:C1:1797853644.137000', 'hello', 'active', 'idle', 'keeper', 'slack', 0, NULL, NULL, '["hello","slack","c1","1797853644","137000"]', 1797853644634, 1797853644817, 18);
INSERT INTO threads VALUES ('list~682fb12d6ec1', 'Fork of add marzipan', 'active', 'idle', 'keeper', NULL, 0, 'list', NULL, '["fork","of","add","marzipan","list","682fb12d6ec1"]', 1797853644690, 1797853644690, 7);
INSERT INTO threads VALUES ('parent', 'delegate errand', 'active', 'idle', 'keeper', NULL, 0, NULL, NULL, '["delegate","errand","parent"]', 1797853644842, 1797853644913, 25);
INSERT INTO threads VALUES ('parent~357e58f4c3c5', 'Errand', 'active', 'idle', 'keeper', NULL, 0, NULL, 'parent', '["errand","parent","357e58f4c3c5"]', 1797853644869, 1797853644887, 10);
INSERT INTO threads VALUES ('away', 'say awake', 'active', 'machine', 'desktop/mock', NULL, 0, NULL, NULL, '["say","awake","away"]', 1797853644945, 1797853644951, 8);
INSERT INTO turns VALUES ('shop', '4703ba6e-053c-4084-9654-a54dce4a8a1a', 'waiting', 'keeper', NULL, NULL, NULL, 1, 10, 5, NULL, 1797853644245, NULL, 15);
INSERT INTO turns VALUES ('shop', '19c18ec5-a16a-42b1-9c0b-6f772e1d72a9', 'queued', 'keeper', NULL, NULL, NULL, 0, 0, 0, NULL, 1797853644547, NULL, 15);
INSERT INTO turns VALUES ('list', 'a66ad1f0-1cda-4db9-b3e8-60a4cbdaa3a2', 'completed', 'keeper', NULL, NULL, NULL, 2, 40, 7, NULL, 1797853644276, 1797853644544, 23);
INSERT INTO turns VALUES ('list', 'dbb04ab9-8be7-434a-ae94-ae8fb738c796', 'completed', 'keeper', NULL, NULL, NULL, 1, 10, 5, NULL, 1797853644611, 1797853644673, 37);
INSERT INTO turns VALUES ('runs', 'dc352c5b-0a8a-45c0-86da-99411b50a31d', 'completed', 'threadline', 'gate', 'gate', NULL, 0, 0, 0, NULL, 1797853644589, 1797853644720, 19);
INSERT INTO turns VALUES ('runs', '9a07dcee-88c2-4448-b1aa-7c64bf4653bb', 'waiting', 'threadline', 'gate', 'gate', NULL, 0, 0, 0, NULL, 1797853644764, NULL, 19);
INSERT INTO turns VALUES ('slack:C1:1797853644.137000', '77be290c-5256-4f21-ad8f-3e916d202293', 'completed', 'keeper', NULL, NULL, NULL, 1, 10, 5, NULL, 1797853644634, 1797853644681, 18);
INSERT INTO turns VALUES ('slack:C1:1797853644.137000', 'd015334a-58ea-4ea3-8e6a-a9c2e41eee5c', 'completed', 'keeper', NULL, NULL, NULL, 1, 10, 5, NULL, 1797853644796, 1797853644817, 18);
INSERT INTO turns VALUES ('list', 'b27bfc07-6ba0-4393-a641-0a0722fd9ad2', 'completed', 'threadline', NULL, NULL, NULL, 0, 0, 0, NULL, 1797853644746, 1797853644746, 37);
INSERT INTO turns VALUES ('list', 'c825ea3f-c671-4ef0-afe4-a4d41e2a7d4c', 'completed', 'threadline', NULL, NULL, NULL, 0, 0, 0, NULL, 1797853644807, 1797853644807, 37);
INSERT INTO turns VALUES ('list~682fb12d6ec1', '0e0da01c-fe0d-4725-8318-74fabbc97342', 'completed', 'keeper', NULL, NULL, NULL, 0, 0, 0, NULL, 1797853644276, 1797853644276, 7);
INSERT INTO turns VALUES ('list~682fb12d6ec1', 'f460198d-1161-4011-ac1f-2a3b31f1aace', 'completed', 'keeper', NULL, NULL, NULL, 0, 0, 0, NULL, 1797853644611, 1797853644611, 7);
INSERT INTO turns VALUES ('parent', 'a3928e8c-3262-472f-927c-5a071a667e4b', 'completed', 'keeper', NULL, NULL, NULL, 2, 40, 7, NULL, 1797853644842, 1797853644909, 25);
INSERT INTO turns VALUES ('parent', '6f248733-92a2-412f-98cd-f087f5b030c1', 'completed', 'threadline', NULL, NULL, NULL, 0, 0, 0, NULL, 1797853644913, 1797853644913, 25);
INSERT INTO turns VALUES ('parent~357e58f4c3c5', 'a0765fcf-5cb7-4f1b-99a2-66ce6904fffe', 'completed', 'keeper', NULL, NULL, NULL, 1, 10, 5, NULL, 1797853644870, 1797853644887, 10);
INSERT INTO turns VALUES ('away', '993df81c-e3fd-4dda-ba9f-449e4fa7a24f', 'waiting', 'desktop/mock', NULL, NULL, NULL, 1, 0, 0, NULL, 1797853644945, NULL, 8);
INSERT INTO search_terms VALUES ('137000', 'slack:C1:1797853644.137000', 1, 0);
INSERT INTO search_terms VALUES ('1797853644', 'slack:C1:1797853644.137000', 1, 0);
INSERT INTO search_terms VALUES ('357e58f4c3c5', 'parent~357e58f4c3c5', 1, 0);
INSERT INTO search_terms VALUES ('682fb12d6ec1', 'list~682fb12d6ec1', 1, 0);
INSERT INTO search_terms VALUES ('add', 'list', 0, 2);
INSERT INTO search_terms VALUES ('add', 'list~682fb12d6ec1', 0, 2);
INSERT INTO search_terms VALUES ('add', 'list~682fb12d6ec1', 1, 0);
INSERT INTO search_terms VALUES ('again', 'slack:C1:1797853644.137000', 0, 11);
INSERT INTO search_terms VALUES ('and', 'shop', 0, 14);
INSERT INTO search_terms VALUES ('answer', 'parent', 0, 21);
INSERT INTO search_terms VALUES ('awake', 'away', 0, 2);
INSERT INTO search_terms VALUES ('awake', 'away', 1, 0);
INSERT INTO search_terms VALUES ('away', 'away', 1, 0);
INSERT INTO search_terms VALUES ('buy', 'shop', 0, 2);
INSERT INTO search_terms VALUES ('buy', 'shop', 1, 0);
INSERT INTO search_terms VALUES ('c1', 'slack:C1:1797853644.137000', 1, 0);
INSERT INTO search_terms VALUES ('child', 'parent', 0, 21);
INSERT INTO search_terms VALUES ('delegate', 'parent', 0, 2);
INSERT INTO search_terms VALUES ('delegate', 'parent', 1, 0);
INSERT INTO search_terms VALUES ('done', 'list', 0, 3);
INSERT INTO search_terms VALUES ('done', 'list~682fb12d6ec1', 0, 3);
INSERT INTO search_terms VALUES ('done', 'parent', 0, 3);
INSERT INTO search_terms VALUES ('errand', 'parent', 0, 2);
INSERT INTO search_terms VALUES ('errand', 'parent', 1, 0);
INSERT INTO search_terms VALUES ('errand', 'parent~357e58f4c3c5', 0, 2);
INSERT INTO search_terms VALUES ('errand', 'parent~357e58f4c3c5', 1, 0);
INSERT INTO search_terms VALUES ('fork', 'list~682fb12d6ec1', 1, 0);
INSERT INTO search_terms VALUES ('gate', 'runs', 0, 2);
INSERT INTO search_terms VALUES ('gate', 'runs', 1, 0);
INSERT INTO search_terms VALUES ('groceries', 'list', 1, 0);
INSERT INTO search_terms VALUES ('heard', 'list', 0, 20);
INSERT INTO search_terms VALUES ('heard', 'list~682fb12d6ec1', 0, 6);
INSERT INTO search_terms VALUES ('heard', 'parent', 0, 22);
INSERT INTO search_terms VALUES ('heard', 'parent~357e58f4c3c5', 0, 3);
INSERT INTO search_terms VALUES ('heard', 'slack:C1:1797853644.137000', 0, 3);
INSERT INTO search_terms VALUES ('hello', 'slack:C1:1797853644.137000', 0, 2);
INSERT INTO search_terms VALUES ('hello', 'slack:C1:1797853644.137000', 1, 0);
INSERT INTO search_terms VALUES ('keep', 'list', 0, 19);
INSERT INTO search_terms VALUES ('keep', 'list~682fb12d6ec1', 0, 5);
INSERT INTO search_terms VALUES ('list', 'list', 1, 0);
INSERT INTO search_terms VALUES ('list', 'list~682fb12d6ec1', 1, 0);
INSERT INTO search_terms VALUES ('marzipan', 'list', 0, 2);
INSERT INTO search_terms VALUES ('marzipan', 'list~682fb12d6ec1', 0, 2);
INSERT INTO search_terms VALUES ('marzipan', 'list~682fb12d6ec1', 1, 0);
INSERT INTO search_terms VALUES ('of', 'list~682fb12d6ec1', 1, 0);
INSERT INTO search_terms VALUES ('of', 'parent', 0, 21);
INSERT INTO search_terms VALUES ('over', 'runs', 0, 3);
INSERT INTO search_terms VALUES ('parent', 'parent', 1, 0);
INSERT INTO search_terms VALUES ('parent', 'parent~357e58f4c3c5', 1, 0);
INSERT INTO search_terms VALUES ('piano', 'shop', 0, 2);
INSERT INTO search_terms VALUES ('piano', 'shop', 1, 0);
INSERT INTO search_terms VALUES ('recipe', 'list', 0, 19);
INSERT INTO search_terms VALUES ('recipe', 'list~682fb12d6ec1', 0, 5);
INSERT INTO search_terms VALUES ('runs', 'runs', 1, 0);
INSERT INTO search_terms VALUES ('say', 'away', 0, 2);
INSERT INTO search_terms VALUES ('say', 'away', 1, 0);
INSERT INTO search_terms VALUES ('shop', 'shop', 1, 0);
INSERT INTO search_terms VALUES ('slack', 'slack:C1:1797853644.137000', 1, 0);
INSERT INTO search_terms VALUES ('the', 'parent', 0, 21);
INSERT INTO search_terms VALUES ('then', 'shop', 0, 14);
INSERT INTO search_terms VALUES ('this', 'list', 0, 19);
INSERT INTO search_terms VALUES ('this', 'list~682fb12d6ec1', 0, 5);
INSERT INTO search_terms VALUES ('thread', 'parent', 0, 21);
