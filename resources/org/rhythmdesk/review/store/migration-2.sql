-- Runs unchanged on SQLite and PostgreSQL. team.sql says what a team's roles may do with each table.

-- The ID of the last restore's audit row, by which open windows learn of it.
ALTER TABLE workspace ADD COLUMN last_restore BIGINT NOT NULL DEFAULT 0;

-- Audit rows outlive an episode that a restore takes away, so they no longer refer to the episode table.
CREATE TABLE lasting_audit (
    id BIGINT PRIMARY KEY,
    changed_at BIGINT NOT NULL,
    reviewer TEXT NOT NULL,
    action TEXT NOT NULL,
    episode_id BIGINT,
    ordinal INTEGER,
    subject TEXT NOT NULL,
    old_value TEXT,
    new_value TEXT,
    reason TEXT
);
INSERT INTO lasting_audit SELECT * FROM audit;
DROP TABLE audit;
ALTER TABLE lasting_audit RENAME TO audit;
CREATE INDEX audit_by_episode ON audit (episode_id);

-- The episodes that a restore took away: it names their audit rows, and finds them when their patient is erased.
CREATE TABLE former_episode (
    id BIGINT PRIMARY KEY,
    name TEXT NOT NULL,
    patient_id TEXT,
    fingerprint TEXT NOT NULL
);

-- What a restore must not bring back: an episode's fingerprint, or a hash of a patient's ID.
CREATE TABLE erasure (
    signature TEXT NOT NULL,
    erased_at BIGINT NOT NULL,
    PRIMARY KEY (signature, erased_at)
);
-- Format 1 recorded only that something was erased, and when.
INSERT INTO erasure SELECT DISTINCT 'unknown', changed_at FROM audit WHERE action IN ('Delete patient', 'Delete episode');

-- Set while this patient's files give an ID that belongs to someone with another name or birth date.
ALTER TABLE patient ADD COLUMN disputed_id TEXT;

-- Other identities under which a patient's files arrive. The stated ID is empty if the files give none.
CREATE TABLE patient_alias (
    patient_id TEXT NOT NULL REFERENCES patient (id) ON DELETE CASCADE,
    stated_id TEXT NOT NULL,
    full_name TEXT,
    birth_date TEXT
);
CREATE INDEX patient_alias_by_stated_id ON patient_alias (stated_id);


-- Why an alert is false: what the analysis suggests, and what a reviewer recorded with the verdict.
ALTER TABLE episode ADD COLUMN suggested_cause TEXT;
ALTER TABLE episode ADD COLUMN cause TEXT;
-- The report or picture that an episode came from. Each episode has its own copy, so erasing one takes nothing from another.
CREATE TABLE source_document (
    episode_id BIGINT NOT NULL REFERENCES episode (id) ON DELETE CASCADE,
    ordinal INTEGER NOT NULL,
    media_type TEXT NOT NULL,
    content BYTEA NOT NULL,
    PRIMARY KEY (episode_id, ordinal)
);

-- Why the patient has a monitor, and the limits and priorities that were set for this patient alone.
ALTER TABLE patient ADD COLUMN indication TEXT;
ALTER TABLE patient ADD COLUMN alert_plan TEXT;
-- Derived: where the patient's plan has moved an episode to, if anywhere, and what the plan was held against.
ALTER TABLE episode ADD COLUMN placement TEXT;
ALTER TABLE episode_detail ADD COLUMN rhythms TEXT;
-- Makes room between any two urgencies for the episodes that a plan moves.
UPDATE episode SET urgency = urgency * 10000;

-- The stage is open, awaiting-physician or final. The version counts how often the result has become final.
ALTER TABLE episode ADD COLUMN stage TEXT NOT NULL DEFAULT 'open';
ALTER TABLE episode ADD COLUMN result_version INTEGER NOT NULL DEFAULT 0;
-- The physician's name and note, from sending the episode back until countersigning it.
ALTER TABLE episode ADD COLUMN sent_back TEXT;
UPDATE episode SET stage = 'final', result_version = 1 WHERE signed_at IS NOT NULL;
UPDATE episode SET result_version = result_version + 1 WHERE id IN (SELECT episode_id FROM audit WHERE action = 'Reopen');

CREATE INDEX episode_for_physician ON episode (id) WHERE stage = 'awaiting-physician';

CREATE TABLE countersignature (
    episode_id BIGINT PRIMARY KEY REFERENCES episode (id) ON DELETE CASCADE,
    physician TEXT NOT NULL,
    signed_at BIGINT NOT NULL
);

-- Each version of a result that has become final, and how far its message has come: unsent, due, staged or sent.
-- It outlasts a restore and an erasure, so that no message goes out twice, and holds nothing about a patient but hashes.
CREATE TABLE final_result (
    fingerprint TEXT NOT NULL,
    version INTEGER NOT NULL,
    digest TEXT NOT NULL,
    final_at BIGINT NOT NULL,
    delivery TEXT NOT NULL,
    staged_in TEXT,
    PRIMARY KEY (fingerprint, version)
);
CREATE INDEX final_result_waiting ON final_result (final_at) WHERE delivery IN ('due', 'staged');
INSERT INTO final_result (fingerprint, version, digest, final_at, delivery)
    SELECT fingerprint, result_version, '', coalesce(signed_at, 0), 'unsent' FROM episode WHERE result_version > 0;
