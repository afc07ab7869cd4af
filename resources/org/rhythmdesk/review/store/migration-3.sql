-- Runs unchanged on SQLite and PostgreSQL. team.sql says what a team's roles may do with each table.

-- Every signature that an episode has had, with a hash of what was signed. Rows are only added.
-- The capacity is reviewer or physician, or filing for whoever moved a signed episode to another patient.
CREATE TABLE signature (
    episode_id BIGINT NOT NULL REFERENCES episode (id) ON DELETE CASCADE,
    capacity TEXT NOT NULL,
    signer TEXT NOT NULL,
    signed_at BIGINT NOT NULL,
    hash_version INTEGER NOT NULL,
    patient_hash TEXT NOT NULL,
    content_hash TEXT NOT NULL,
    countersigning INTEGER NOT NULL,
    PRIMARY KEY (episode_id, capacity, signer, signed_at)
);
-- Migrations fills in the hashes of these.
INSERT INTO signature SELECT id, 'reviewer', signed_by, signed_at, 0, '', '', 0 FROM episode WHERE signed_at IS NOT NULL;
INSERT INTO signature SELECT episode_id, 'physician', physician, signed_at, 0, '', '', 0 FROM countersignature;

-- A team's server looks for the audit rows of the running transaction.
CREATE INDEX audit_by_time ON audit (changed_at);

-- A simulated episode's result is never sent.
ALTER TABLE episode ADD COLUMN simulated INTEGER NOT NULL DEFAULT 0;
UPDATE episode SET simulated = 1
    WHERE id IN (SELECT episode_id FROM episode_detail WHERE header LIKE '%"device":"Simulated monitor%');
