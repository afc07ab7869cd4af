-- Runs unchanged on SQLite and PostgreSQL. Instants are milliseconds since 1970; flags are 0 or 1.

-- One row. Every write first raises its revision, which puts writers in a queue and hands out IDs.
CREATE TABLE workspace (
    format_version INTEGER NOT NULL,
    revision BIGINT NOT NULL
);

CREATE TABLE setting (
    name TEXT PRIMARY KEY,
    content TEXT NOT NULL
);

-- The only place that holds a name or a birth date.
CREATE TABLE patient (
    id TEXT PRIMARY KEY,
    full_name TEXT,
    birth_date TEXT,
    search_text TEXT NOT NULL
);

-- Narrow on purpose: the worklist scans it.
CREATE TABLE episode (
    id BIGINT PRIMARY KEY,
    name TEXT NOT NULL UNIQUE,
    search_text TEXT NOT NULL,
    patient_id TEXT REFERENCES patient (id),
    fingerprint TEXT NOT NULL UNIQUE,
    kind TEXT NOT NULL,
    alert_trigger TEXT,
    recorded_at TEXT,
    imported_at BIGINT NOT NULL,
    local_time TEXT NOT NULL,
    duration_s DOUBLE PRECISION NOT NULL,
    urgency INTEGER NOT NULL,
    finding TEXT NOT NULL,
    headline TEXT NOT NULL,
    opinion TEXT,
    longest_pause_s DOUBLE PRECISION NOT NULL,
    sub_episodes INTEGER NOT NULL,
    labelled INTEGER NOT NULL,
    conflicts INTEGER NOT NULL,
    verdict TEXT,
    flagged INTEGER NOT NULL,
    signed_by TEXT,
    signed_at BIGINT,
    revision BIGINT NOT NULL
);
CREATE INDEX episode_by_patient ON episode (patient_id, local_time);
-- Holds every column that the worklist filters on, so that no filter has to visit the rows.
CREATE INDEX episode_by_urgency ON episode (
    urgency DESC, local_time DESC, id, signed_at, finding, alert_trigger, flagged, conflicts, patient_id, search_text
);
CREATE INDEX episode_by_signing ON episode (signed_at) WHERE signed_at IS NOT NULL;
CREATE INDEX episode_by_revision ON episode (revision);

-- The triage is the analysis's own; the episode's urgency, finding and headline also follow its labels.
CREATE TABLE episode_detail (
    episode_id BIGINT PRIMARY KEY REFERENCES episode (id) ON DELETE CASCADE,
    header TEXT NOT NULL,
    note TEXT,
    corrections BYTEA NOT NULL,
    analysis_revision BIGINT NOT NULL,
    model_version TEXT NOT NULL,
    analysis BYTEA NOT NULL,
    triage TEXT NOT NULL
);

-- Lead 0 is reviewed; lead 1, if there is one, is the reference.
CREATE TABLE sample_block (
    episode_id BIGINT NOT NULL REFERENCES episode (id) ON DELETE CASCADE,
    lead_index INTEGER NOT NULL,
    block_index INTEGER NOT NULL,
    samples BYTEA NOT NULL,
    PRIMARY KEY (episode_id, lead_index, block_index)
);

-- Derived: the first columns from the analysis, the last four from the decisions.
CREATE TABLE sub_episode (
    episode_id BIGINT NOT NULL REFERENCES episode (id) ON DELETE CASCADE,
    ordinal INTEGER NOT NULL,
    start_s DOUBLE PRECISION NOT NULL,
    end_s DOUBLE PRECISION NOT NULL,
    suggestion TEXT NOT NULL,
    log_p_value DOUBLE PRECISION NOT NULL,
    features BYTEA NOT NULL,
    label TEXT,
    origin TEXT,
    reviewer TEXT,
    decided_at BIGINT,
    PRIMARY KEY (episode_id, ordinal)
);
CREATE INDEX sub_episode_decided ON sub_episode (episode_id, origin) WHERE origin IS NOT NULL;

-- Each reviewer's standing decision of each origin. Earlier ones are in the audit trail.
CREATE TABLE decision (
    episode_id BIGINT NOT NULL REFERENCES episode (id) ON DELETE CASCADE,
    ordinal INTEGER NOT NULL,
    reviewer TEXT NOT NULL,
    origin TEXT NOT NULL,
    label TEXT NOT NULL,
    settles INTEGER NOT NULL,
    decided_at BIGINT NOT NULL,
    revision BIGINT NOT NULL,
    PRIMARY KEY (episode_id, ordinal, reviewer, origin)
);

-- Only ever appended to, except that deleting a patient takes their episodes' rows along.
CREATE TABLE audit (
    id BIGINT PRIMARY KEY,
    changed_at BIGINT NOT NULL,
    reviewer TEXT NOT NULL,
    action TEXT NOT NULL,
    episode_id BIGINT REFERENCES episode (id) ON DELETE CASCADE,
    ordinal INTEGER,
    subject TEXT NOT NULL,
    old_value TEXT,
    new_value TEXT,
    reason TEXT
);
CREATE INDEX audit_by_episode ON audit (episode_id);

CREATE TABLE presence (
    window_id TEXT PRIMARY KEY,
    reviewer TEXT NOT NULL,
    episode_id BIGINT NOT NULL,
    seen_at BIGINT NOT NULL
);

CREATE TABLE atlas_version (
    id BIGINT PRIMARY KEY,
    name TEXT NOT NULL,
    created_at BIGINT NOT NULL,
    created_by TEXT NOT NULL,
    comparison TEXT NOT NULL,
    atlas BYTEA NOT NULL
);

-- Derived: where an episode's sub-episodes lie on the map of each basis, as pairs of x and y.
CREATE TABLE map_place (
    episode_id BIGINT NOT NULL REFERENCES episode (id) ON DELETE CASCADE,
    basis TEXT NOT NULL,
    made_with TEXT NOT NULL,
    places BYTEA NOT NULL,
    PRIMARY KEY (episode_id, basis)
);

-- A file is known by a hash of its path, size and time, since file names can name patients.
CREATE TABLE inbox_file (
    signature TEXT PRIMARY KEY,
    imported_at BIGINT NOT NULL
);
