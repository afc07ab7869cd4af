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
