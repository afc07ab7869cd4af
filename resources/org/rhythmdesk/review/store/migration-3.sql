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

-- Reviewers' decisions on the timeline, their caliper readings, and what was on screen at a sign-off. Later ones lie over earlier ones.
CREATE TABLE span_decision (
    episode_id BIGINT NOT NULL REFERENCES episode (id) ON DELETE CASCADE,
    id BIGINT NOT NULL,
    kind TEXT NOT NULL,
    rhythm TEXT,
    start_s DOUBLE PRECISION NOT NULL,
    end_s DOUBLE PRECISION NOT NULL,
    name TEXT NOT NULL,
    reviewer TEXT NOT NULL,
    PRIMARY KEY (episode_id, id)
);

-- The line that was last signed, and the reviewer's own wording of it.
ALTER TABLE episode_detail ADD COLUMN conclusion TEXT;
ALTER TABLE episode_detail ADD COLUMN own_conclusion TEXT;
ALTER TABLE countersignature ADD COLUMN interpretation TEXT NOT NULL DEFAULT '';
ALTER TABLE countersignature ADD COLUMN plan TEXT NOT NULL DEFAULT '';

-- Why the patient is to be contacted, until someone closes that.
ALTER TABLE episode ADD COLUMN follow_up TEXT;
CREATE INDEX episode_to_follow_up ON episode (id) WHERE follow_up IS NOT NULL;

ALTER TABLE patient ADD COLUMN implant_date TEXT;
ALTER TABLE patient ADD COLUMN anticoagulation TEXT;
ALTER TABLE patient ADD COLUMN standing_note TEXT;

-- The labels that a table gave the whole episode, such as af+pause. They say what is somewhere in it.
ALTER TABLE episode_detail ADD COLUMN episode_labels TEXT;
