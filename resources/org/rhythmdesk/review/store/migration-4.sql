-- Runs unchanged on SQLite and PostgreSQL. team.sql says what a team's roles may do with each table.
-- From this format on, episode.recorded_at ends in its offset from UTC if the file gave one.

-- A patient is monitored from enrolment or the first transmission until discharge.
ALTER TABLE patient ADD COLUMN family_name TEXT;
ALTER TABLE patient ADD COLUMN given_name TEXT;
ALTER TABLE patient ADD COLUMN sex TEXT;
ALTER TABLE patient ADD COLUMN enrolled_at BIGINT;
ALTER TABLE patient ADD COLUMN discharged_at BIGINT;
ALTER TABLE patient ADD COLUMN burden_limit DOUBLE PRECISION;

-- A patient's IDs as they were sent, never a Social Security number.
-- The type 'device' stands for an implant: the value is its serial number, and the authority its model.
CREATE TABLE patient_identifier (
    patient_id TEXT NOT NULL REFERENCES patient (id) ON DELETE CASCADE,
    stated_id TEXT NOT NULL,
    authority TEXT NOT NULL,
    id_type TEXT NOT NULL,
    ordinal BIGINT NOT NULL,
    PRIMARY KEY (patient_id, stated_id, authority, id_type)
);
CREATE INDEX patient_identifier_by_stated_id ON patient_identifier (stated_id);

-- How messages name an episode. The patient is the one whom they name, even if the episode was moved to another.
-- Migrations adds the rows of earlier formats.
CREATE TABLE sent_episode (
    episode_id BIGINT PRIMARY KEY REFERENCES episode (id) ON DELETE CASCADE,
    patient_id TEXT REFERENCES patient (id) ON DELETE SET NULL,
    device_serial TEXT NOT NULL,
    sender_id TEXT NOT NULL,
    first_recorded_at TEXT
);
CREATE INDEX sent_episode_by_patient ON sent_episode (patient_id, sender_id);
ALTER TABLE episode ADD COLUMN withdrawn INTEGER NOT NULL DEFAULT 0;
-- Lets the roster count open episodes without visiting their rows.
-- Not a partial index: SQLite would then scan it for every filter of open episodes, and fetch each row apart.
CREATE INDEX episode_open_by_patient ON episode (patient_id, signed_at);

-- The session's time is as it was sent; heard_at is that as an instant, but no later than the arrival.
-- Attention holds the reasons for a person to look, and is null for a quiet transmission.
CREATE TABLE transmission (
    id BIGINT PRIMARY KEY,
    patient_id TEXT REFERENCES patient (id) ON DELETE CASCADE,
    digest TEXT NOT NULL UNIQUE,
    session_at TEXT,
    heard_at BIGINT NOT NULL,
    received_at BIGINT NOT NULL,
    device TEXT NOT NULL,
    device_serial TEXT NOT NULL,
    battery_status TEXT,
    af_burden_percent DOUBLE PRECISION,
    episodes INTEGER NOT NULL,
    simulated INTEGER NOT NULL,
    attention TEXT,
    signed_by TEXT,
    signed_at BIGINT,
    note TEXT,
    status TEXT NOT NULL
);
CREATE INDEX transmission_by_patient ON transmission (patient_id, heard_at, id, battery_status, af_burden_percent);
CREATE INDEX transmission_to_sign ON transmission (id) WHERE attention IS NOT NULL AND signed_at IS NULL;

CREATE TABLE transmission_document (
    transmission_id BIGINT NOT NULL REFERENCES transmission (id) ON DELETE CASCADE,
    ordinal INTEGER NOT NULL,
    media_type TEXT NOT NULL,
    content BYTEA NOT NULL,
    PRIMARY KEY (transmission_id, ordinal)
);

-- Why a receiver over MLLP has not taken the episode's result. Its words may name the patient, so they go with the episode.
ALTER TABLE episode_detail ADD COLUMN refusal TEXT;

-- When the unattended service last gave a sign of life. It has at most one row.
CREATE TABLE service_run (
    id INTEGER PRIMARY KEY,
    seen_at BIGINT NOT NULL,
    stopped INTEGER NOT NULL,
    troubled INTEGER NOT NULL
);
