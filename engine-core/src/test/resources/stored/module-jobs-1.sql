-- jobs.db in format 1: an interrupted run of a module, with an output. Never change this file.
CREATE TABLE jobs (
  n INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT NOT NULL UNIQUE, kind TEXT NOT NULL,
  name TEXT NOT NULL, caller TEXT NOT NULL, state TEXT NOT NULL, owner INTEGER NOT NULL DEFAULT 0,
  page_limit INTEGER NOT NULL, idempotency_key TEXT, series TEXT,
  created_at INTEGER NOT NULL, updated_at INTEGER NOT NULL, counters BLOB NOT NULL, error BLOB);
CREATE INDEX jobs_by_key ON jobs (idempotency_key) WHERE idempotency_key IS NOT NULL;
CREATE INDEX jobs_by_series ON jobs (series) WHERE series IS NOT NULL;
CREATE TABLE specs (job INTEGER PRIMARY KEY REFERENCES jobs ON DELETE CASCADE, spec BLOB NOT NULL);
CREATE TABLE tasks (
  job INTEGER NOT NULL REFERENCES jobs ON DELETE CASCADE, key TEXT NOT NULL,
  state INTEGER NOT NULL, priority INTEGER NOT NULL, missing INTEGER NOT NULL,
  runs INTEGER NOT NULL DEFAULT 0, envelope BLOB, note BLOB, UNIQUE (job, key));
CREATE INDEX ready_tasks ON tasks (job, priority) WHERE state = 0;
CREATE INDEX dead_tasks ON tasks (job) WHERE state = 3;
CREATE TABLE records (
  job INTEGER NOT NULL REFERENCES jobs ON DELETE CASCADE, n INTEGER NOT NULL,
  source_url TEXT NOT NULL, stored_at INTEGER NOT NULL, data BLOB NOT NULL, UNIQUE (job, n));
CREATE TABLE job_values (
  job INTEGER NOT NULL REFERENCES jobs ON DELETE CASCADE, name TEXT NOT NULL,
  value BLOB NOT NULL, UNIQUE (job, name));
CREATE TABLE cache (key TEXT PRIMARY KEY, expires_at INTEGER NOT NULL, value BLOB NOT NULL);
CREATE INDEX cache_by_expiry ON cache (expires_at);
INSERT INTO jobs VALUES (1, '01MA8SXCY3B7674YMJ8SGXMXZ3', 'module', 'shop', 'local', 'RUNNING', 687305472420771274, 9223372036854775807, NULL, 'module shop', 1797739426756, 1797739427691, CAST('{"pages":2,"records":1,"queued":1}' AS BLOB), NULL);
INSERT INTO specs VALUES (1, CAST('{"version":1,"kind":"module","name":"shop","definition":{"module_version":1,"input":"@SITE@/","output":"@HOME@/files/out.jsonl"},"workers":1,"page_limit":9223372036854775807,"submitter":{"caller":"local","folder":"@HOME@/files","personal":false,"public_only":false},"series":"module shop","exclusive":true}' AS BLOB));
INSERT INTO tasks VALUES (1, 'start 71148b943376843948507050528fb5c5', 2, -2147483648, 0, 0, NULL, NULL);
INSERT INTO tasks VALUES (1, 'start @SITE@/ 11f67c0bd39f5629c54e391db5003186', 2, 0, 0, 0, NULL, NULL);
INSERT INTO tasks VALUES (1, 'price 0d3802bba878149905d3bdee8b0fc466', 2, -2147483648, 0, 0, NULL, NULL);
INSERT INTO tasks VALUES (1, 'price 5a45c3152406fdf862249e46573c7bf0', 2, -2147483648, 0, 0, NULL, NULL);
INSERT INTO tasks VALUES (1, 'price @SITE@/price/1 ef7216e1f50979ad69d06f3b8bed878e', 2, 1, 0, 0, NULL, NULL);
INSERT INTO tasks VALUES (1, 'price @SITE@/price/2 2c3c07308d3954c53725088edb0f9549', 0, 2, 0, 0, CAST('{"version":1,"key":"price @SITE@/price/2 2c3c07308d3954c53725088edb0f9549","priority":2,"needs":1,"group":"","payload":{"node":"price","input":{"shop":"@SITE@","item_id":2},"trust":"caller","request":{"method":"POST","url":"@SITE@/price/2","body":"cT0lQzMlQTk=","content_type":"application/x-www-form-urlencoded","headers":{"X-Plain":"1"},"secret_headers":{"X-Key":"${env:KEY}"},"cookies":{"c":"2"},"meta":{"label":"item 2"},"sleep_ms":1,"priority":-2,"session":true,"cache_ms":0,"any_status":true}}}' AS BLOB), NULL);
INSERT INTO records VALUES (1, 0, '@SITE@/price/1', 1797739427472, CAST('{"says":"item 1"}' AS BLOB));
INSERT INTO job_values VALUES (1, 'stage:start', CAST('true' AS BLOB));
INSERT INTO job_values VALUES (1, 'join:sum:f682c7b0b2c8e1ede8067c6b88c2a3b90', CAST('{"node":"sum","input":5,"trust":"caller"}' AS BLOB));
INSERT INTO job_values VALUES (1, 'export', CAST('{"records":1,"position":"18"}' AS BLOB));
PRAGMA user_version = 1;
