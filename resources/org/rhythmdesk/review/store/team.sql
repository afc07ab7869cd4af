-- What a team's roles may do, on PostgreSQL. It runs when the team is set up and after every upgrade.
-- The administrator owns the tables. The physician and the administrator also have the reviewer's rights.
-- A trigger, unlike a grant, binds the tables' owner too. Restoring, erasing and upgrading announce themselves to it.

REVOKE ALL ON ALL TABLES IN SCHEMA {schema} FROM PUBLIC, {reviewer}, {physician};
REVOKE CREATE ON SCHEMA {schema} FROM PUBLIC;
GRANT USAGE ON SCHEMA {schema} TO {reviewer};

-- A table that is not named below can be read and added to, and nothing else.
GRANT SELECT, INSERT ON ALL TABLES IN SCHEMA {schema} TO {reviewer};
REVOKE INSERT ON workspace, erasure, former_episode, countersignature FROM {reviewer};
GRANT INSERT ON countersignature TO {physician};
GRANT UPDATE (revision) ON workspace TO {reviewer};
GRANT UPDATE (delivery, staged_in) ON final_result TO {reviewer};
-- These hold no decision and nothing about a patient.
GRANT UPDATE, DELETE ON presence, service_run TO {reviewer};
GRANT DELETE ON map_place TO {reviewer};

ALTER TABLE decision ENABLE ROW LEVEL SECURITY;
DROP POLICY IF EXISTS read_all ON decision;
CREATE POLICY read_all ON decision FOR SELECT USING (true);
DROP POLICY IF EXISTS write_own ON decision;
CREATE POLICY write_own ON decision USING (reviewer = session_user);

ALTER TABLE span_decision ENABLE ROW LEVEL SECURITY;
DROP POLICY IF EXISTS read_all ON span_decision;
CREATE POLICY read_all ON span_decision FOR SELECT USING (true);
DROP POLICY IF EXISTS write_own ON span_decision;
CREATE POLICY write_own ON span_decision USING (reviewer = session_user);

-- Any reviewer may reopen, which takes the countersignature away.
ALTER TABLE countersignature ENABLE ROW LEVEL SECURITY;
DROP POLICY IF EXISTS sign_own ON countersignature;
CREATE POLICY sign_own ON countersignature USING (true) WITH CHECK (physician = session_user);

-- Dropping the functions drops their triggers, so that only the rules below remain.
DO $$
DECLARE guard regprocedure;
BEGIN
    FOR guard IN SELECT oid FROM pg_proc
            WHERE pronamespace = to_regnamespace(quote_ident(current_schema())) AND starts_with(proname, 'guard_') LOOP
        EXECUTE format('DROP FUNCTION %s CASCADE', guard);
    END LOOP;
END $$;

CREATE FUNCTION guard_refuse(why text) RETURNS void LANGUAGE plpgsql {path} AS $$
BEGIN
    RAISE insufficient_privilege USING MESSAGE = why;
END $$;

CREATE FUNCTION guard_is_administrator() RETURNS boolean LANGUAGE sql STABLE {path} AS $$
    SELECT pg_has_role(session_user, relowner, 'MEMBER') FROM pg_class WHERE oid = 'workspace'::regclass $$;

CREATE FUNCTION guard_is_lifted() RETURNS boolean LANGUAGE plpgsql STABLE {path} AS $$
BEGIN
    IF current_setting('rhythmdesk.administering', true) = 'on' THEN
        RETURN guard_is_administrator();
    END IF;
    RETURN false;
END $$;

CREATE FUNCTION guard_is_now(millis bigint) RETURNS boolean LANGUAGE sql {path} AS $$
    SELECT millis BETWEEN floor(extract(epoch FROM transaction_timestamp()) * 1000)
        AND ceil(extract(epoch FROM clock_timestamp()) * 1000) $$;

-- The rules that one row must meet at once, each under its table.
CREATE FUNCTION guard_row() RETURNS trigger LANGUAGE plpgsql {path} AS $$
BEGIN
    IF guard_is_lifted() THEN
        RETURN NEW;
    END IF;
    CASE TG_TABLE_NAME
    WHEN 'audit' THEN
        IF TG_OP <> 'INSERT' OR NEW.reviewer <> session_user OR NOT guard_is_now(NEW.changed_at) THEN
            PERFORM guard_refuse('Audit rows can only be added, under your own name and at the server''s time');
        ELSIF NEW.subject = 'countersigning' AND NOT guard_is_administrator() THEN
            PERFORM guard_refuse('That setting is the administrator''s');
        END IF;
    WHEN 'workspace' THEN
        IF NEW.revision < OLD.revision THEN
            PERFORM guard_refuse('The revision only grows');
        END IF;
    WHEN 'setting' THEN
        IF NEW.name ~ '^(countersigning|outbox|administrator)(\.|$)' AND NOT guard_is_administrator() THEN
            PERFORM guard_refuse('That setting is the administrator''s');
        END IF;
    WHEN 'signature' THEN
        IF TG_OP <> 'INSERT' OR NEW.signer <> session_user OR NOT guard_is_now(NEW.signed_at)
                OR (NEW.capacity = 'physician' AND NOT has_table_privilege('countersignature', 'INSERT')) THEN
            PERFORM guard_refuse('Signatures can only be added, in your own name and role and at the server''s time');
        END IF;
        NEW.countersigning := coalesce((SELECT content = 'on' FROM setting WHERE name = 'countersigning'), ({has physician}))::int;
    WHEN 'countersignature' THEN
        IF NOT EXISTS (SELECT 1 FROM signature s JOIN episode e ON e.id = s.episode_id AND e.signed_at IS NOT NULL
                WHERE (s.episode_id, s.capacity, s.signer, s.signed_at) = (NEW.episode_id, 'physician', NEW.physician, NEW.signed_at)) THEN
            PERFORM guard_refuse('A countersignature needs a signed episode and the physician''s own signature');
        END IF;
    WHEN 'episode' THEN
        IF (TG_OP = 'INSERT' OR OLD.finding = 'arriving') AND (NEW.stage <> 'open' OR NEW.flagged <> 0
                OR num_nonnulls(NEW.verdict, NEW.cause, NEW.signed_by, NEW.signed_at, NEW.sent_back) > 0) THEN
            PERFORM guard_refuse('An episode arrives undecided');
        ELSIF (TG_OP = 'INSERT' AND NEW.finding <> 'arriving') OR (OLD.finding <> 'arriving' AND NEW.finding = 'arriving') THEN
            PERFORM guard_refuse('An episode arrives once');
        ELSIF (OLD.signed_by, OLD.signed_at, OLD.patient_id) IS DISTINCT FROM (NEW.signed_by, NEW.signed_at, NEW.patient_id) THEN
            IF EXISTS (SELECT 1 FROM countersignature WHERE episode_id = NEW.id) THEN
                PERFORM guard_refuse('The episode is countersigned');
            ELSIF num_nonnulls(NEW.signed_by, NEW.signed_at) > 0 AND NOT EXISTS (SELECT 1 FROM signature
                    WHERE (episode_id, capacity, signer, signed_at) = (NEW.id, 'reviewer', NEW.signed_by, NEW.signed_at)) THEN
                PERFORM guard_refuse('A sign-off needs the reviewer''s own signature');
            END IF;
        END IF;
    WHEN 'sub_episode' THEN
        IF num_nonnulls(NEW.label, NEW.reviewer, NEW.decided_at) > 0 AND NOT EXISTS (SELECT 1 FROM decision
                WHERE (episode_id, ordinal, reviewer, origin, label, decided_at)
                    = (NEW.episode_id, NEW.ordinal, NEW.reviewer, NEW.origin, NEW.label, NEW.decided_at)) THEN
            PERFORM guard_refuse('A strip''s label must be somebody''s decision');
        END IF;
    WHEN 'decision' THEN
        -- An undo brings a decision back with the time at which it was first made.
        IF NOT guard_is_now(NEW.decided_at) AND NOT EXISTS (SELECT 1 FROM audit
                WHERE (episode_id, changed_at, reviewer) = (NEW.episode_id, NEW.decided_at, session_user::text)) THEN
            PERFORM guard_refuse('A decision has the server''s time');
        END IF;
    WHEN 'transmission' THEN
        IF (OLD.signed_by, OLD.signed_at, OLD.note) IS DISTINCT FROM (NEW.signed_by, NEW.signed_at, NEW.note)
                AND (TG_OP = 'INSERT' OR OLD.signed_at IS NOT NULL OR NEW.signed_by IS DISTINCT FROM session_user::text
                    OR guard_is_now(NEW.signed_at) IS NOT TRUE) THEN
            PERFORM guard_refuse('A transmission is signed once, in your own name and at the server''s time');
        END IF;
    WHEN 'patient' THEN
        IF OLD.full_name IS DISTINCT FROM NEW.full_name AND OLD.full_name IS NOT NULL
                OR OLD.birth_date IS DISTINCT FROM NEW.birth_date AND OLD.birth_date IS NOT NULL THEN
            PERFORM guard_refuse('A known name or birth date does not change');
        END IF;
    END CASE;
    RETURN NEW;
END $$;

CREATE TRIGGER guard BEFORE INSERT ON audit FOR EACH ROW EXECUTE FUNCTION guard_row();
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON audit EXECUTE FUNCTION guard_row();
CREATE TRIGGER guard BEFORE INSERT OR UPDATE ON signature FOR EACH ROW EXECUTE FUNCTION guard_row();
CREATE TRIGGER guard BEFORE UPDATE ON workspace FOR EACH ROW EXECUTE FUNCTION guard_row();
CREATE TRIGGER guard BEFORE INSERT OR UPDATE ON setting FOR EACH ROW EXECUTE FUNCTION guard_row();
CREATE TRIGGER guard BEFORE INSERT OR UPDATE ON countersignature FOR EACH ROW EXECUTE FUNCTION guard_row();
CREATE TRIGGER guard BEFORE INSERT OR UPDATE ON episode FOR EACH ROW EXECUTE FUNCTION guard_row();
CREATE TRIGGER guard BEFORE INSERT OR UPDATE ON sub_episode FOR EACH ROW EXECUTE FUNCTION guard_row();
CREATE TRIGGER guard BEFORE INSERT OR UPDATE ON decision FOR EACH ROW EXECUTE FUNCTION guard_row();
CREATE TRIGGER guard BEFORE UPDATE ON patient FOR EACH ROW EXECUTE FUNCTION guard_row();
CREATE TRIGGER guard BEFORE INSERT OR UPDATE ON transmission FOR EACH ROW EXECUTE FUNCTION guard_row();

-- Refuses a change that the episode's state does not allow, and says whether it needs an audit row.
-- An episode that is still arriving gets its one row when it is whole.
CREATE FUNCTION guard_needs_audit(changed bigint, allowed text) RETURNS boolean LANGUAGE plpgsql {path} AS $$
DECLARE state text;
BEGIN
    IF guard_is_lifted() THEN
        RETURN false;
    END IF;
    SELECT CASE WHEN finding = 'arriving' THEN 'arriving' WHEN signed_at IS NULL THEN 'open' ELSE 'signed' END
        INTO state FROM episode WHERE id = changed;
    IF state <> 'arriving' AND allowed NOT IN ('always', state) THEN
        PERFORM guard_refuse(format('That can be changed only while the episode is %s', allowed));
    END IF;
    RETURN changed IS NULL OR coalesce(state <> 'arriving', false);
END $$;

-- Runs at the commit. Its argument is a query for the changed row's episode, strip, subject and value.
CREATE FUNCTION guard_audited() RETURNS trigger LANGUAGE plpgsql {path} AS $$
DECLARE wanted record;
BEGIN
    EXECUTE TG_ARGV[0] INTO wanted USING CASE WHEN TG_OP = 'DELETE' THEN OLD ELSE NEW END;
    IF wanted.episode IS NULL THEN
        PERFORM 1 FROM audit WHERE changed_at >= floor(extract(epoch FROM transaction_timestamp()) * 1000)::bigint
            AND reviewer = session_user AND (subject = wanted.subject OR subject ~ wanted.pattern)
            AND (NOT wanted.stated OR new_value IS NOT DISTINCT FROM wanted.value) LIMIT 1;
    ELSE
        PERFORM 1 FROM audit WHERE episode_id = wanted.episode AND guard_is_now(changed_at)
            AND (wanted.strip IS NULL OR ordinal = wanted.strip)
            AND reviewer = session_user AND (subject = wanted.subject OR subject ~ wanted.pattern)
            AND (NOT wanted.stated OR new_value IS NOT DISTINCT FROM wanted.value) LIMIT 1;
    END IF;
    IF NOT FOUND THEN
        PERFORM guard_refuse(format('That change to %s has no audit row', TG_TABLE_NAME));
    END IF;
    RETURN NULL;
END $$;

-- Everything else that a reviewer may change. A line grants the change, and demands its audit row in the same transaction.
--   change:   INSERT, DELETE, or the columns that may be updated
--   episode:  the column that names the episode, which the audit row must name too
--   allowed:  while the episode is arriving, also while it is open, or always
--   subjects: a pattern for the audit row's subject. An empty one takes any, for what is derived from other changes.
--   stated:   an expression over the changed row r, which must be the audit row's new value
DO $$
DECLARE
    rule record;
    number int := 0;
    analysis constant text := 'model|kind|marked noise|beats|beat types|correction';
    side text;
    changed text;
BEGIN
    FOR rule IN SELECT * FROM (VALUES
        ('episode', 'name, search_text, imported_at, simulated', 'id', 'arriving', '', NULL),
        ('episode', 'alert_trigger, recorded_at, local_time, duration_s, withdrawn', 'id', 'open', 'correction', NULL),
        ('episode', 'verdict', 'id', 'open', 'verdict', 'r.verdict'),
        ('episode', 'cause', 'id', 'open', 'cause', 'r.cause'),
        ('episode', 'kind', 'id', 'open', 'kind', 'r.kind'),
        ('episode', 'opinion, longest_pause_s, sub_episodes, suggested_cause', 'id', 'open', analysis, NULL),
        ('episode', 'patient_id', 'id', 'always', 'patient', 'r.patient_id'),
        ('episode', 'flagged', 'id', 'always', 'flag', 'CASE r.flagged WHEN 0 THEN ''not flagged'' ELSE ''flagged'' END'),
        ('episode', 'sent_back', 'id', 'always', 'sent-back', 'r.sent_back'),
        ('episode', 'signed_by, signed_at', 'id', 'always', 'status', 'coalesce(''signed off by '' || r.signed_by, ''open'')'),
        ('episode', 'stage, result_version', NULL, 'always', 'status|flag|patient|countersignature|countersigning', NULL),
        ('episode', 'urgency, finding, headline, placement, labelled, conflicts, revision', NULL, 'always', '', NULL),
        ('episode_detail', 'INSERT', 'episode_id', 'arriving', '', NULL),
        ('episode_detail', 'header', 'episode_id', 'open', 'correction', NULL),
        ('episode_detail', 'note', 'episode_id', 'open', 'note', 'r.note'),
        ('episode_detail', 'corrections, analysis_revision, model_version, analysis, triage', 'episode_id', 'open', analysis, NULL),
        ('episode_detail', 'rhythms, refusal', NULL, 'always', '', NULL),
        ('sample_block', 'INSERT', 'episode_id', 'open', 'correction', NULL),
        ('source_document', 'INSERT', 'episode_id', 'open', 'correction', NULL),
        ('source_document', 'ordinal', 'episode_id', 'open', 'correction', NULL),
        ('sub_episode', 'INSERT', 'episode_id', 'open', 'correction', NULL),
        ('sub_episode', 'suggestion, log_p_value, features', 'episode_id', 'open', analysis, NULL),
        ('sub_episode', 'label, origin, reviewer, decided_at', 'episode_id', 'open', '.+ label', NULL),
        ('decision', 'INSERT', 'episode_id', 'open', '.+ label', 'r.label'),
        ('decision', 'DELETE', 'episode_id', 'open', '.+ label', NULL),
        ('span_decision', 'INSERT', 'episode_id', 'open', 'timeline', NULL),
        ('span_decision', 'DELETE', 'episode_id', 'open', 'timeline', NULL),
        ('episode_detail', 'conclusion', 'episode_id', 'open', 'conclusion', 'r.conclusion'),
        ('episode_detail', 'own_conclusion', 'episode_id', 'open', 'own-conclusion', 'r.own_conclusion'),
        ('episode_detail', 'episode_labels', 'episode_id', 'open', 'episode-labels', 'r.episode_labels'),
        ('episode', 'follow_up', 'id', 'always', 'follow-up', 'r.follow_up'),
        ('patient', 'implant_date, anticoagulation, standing_note', NULL, 'always', 'background|patient|transmission', NULL),
        ('signature', 'INSERT', 'episode_id', 'always', 'status|countersignature|patient', NULL),
        ('countersignature', 'INSERT', 'episode_id', 'always', 'countersignature', 'r.physician'),
        ('countersignature', 'DELETE', 'episode_id', 'always', 'countersignature', 'NULL'),
        ('final_result', 'INSERT', NULL, 'always', 'status|flag|patient|countersignature|countersigning', NULL),
        ('patient', 'INSERT', NULL, 'always', 'episode|patient|transmission', NULL),
        ('patient', 'DELETE', NULL, 'always', 'patient', NULL),
        ('patient', 'full_name, birth_date, search_text', NULL, 'always', 'episode|patient|transmission', NULL),
        ('patient', 'disputed_id', NULL, 'always', 'identity|patient', NULL),
        ('patient', 'indication, alert_plan', NULL, 'always', 'indication|patient', NULL),
        ('patient_alias', 'INSERT', NULL, 'always', 'episode|patient|transmission', NULL),
        ('patient_alias', 'patient_id', NULL, 'always', 'patient', NULL),
        ('patient_alias', 'DELETE', NULL, 'always', 'patient', NULL),
        ('patient', 'family_name, given_name, sex', NULL, 'always', 'episode|patient|transmission', NULL),
        ('patient', 'enrolled_at, discharged_at, burden_limit', NULL, 'always', 'patient|transmission', NULL),
        ('patient_identifier', 'INSERT', NULL, 'always', 'episode|patient|transmission', NULL),
        ('sent_episode', 'INSERT', 'episode_id', 'arriving', '', NULL),
        ('sent_episode', 'patient_id', NULL, 'always', 'patient', NULL),
        ('transmission', 'INSERT', NULL, 'always', 'transmission', NULL),
        ('transmission', 'patient_id', NULL, 'always', 'patient', NULL),
        ('transmission', 'signed_by, signed_at, note', NULL, 'always', 'transmission', '''signed by '' || r.signed_by'),
        ('transmission_document', 'INSERT', NULL, 'always', 'transmission', NULL),
        ('former_episode', 'patient_id', NULL, 'always', 'patient', NULL),
        ('atlas_version', 'INSERT', NULL, 'always', 'atlas.*', NULL),
        ('setting', 'INSERT', NULL, 'always', NULL, NULL),
        ('setting', 'content', NULL, 'always', NULL, NULL)
    ) AS rules (tbl, change, episode, allowed, subjects, stated) LOOP
        number := number + 1;
        side := CASE rule.change WHEN 'DELETE' THEN 'OLD' ELSE 'NEW' END;
        changed := 'true';
        IF rule.change NOT IN ('INSERT', 'DELETE') THEN
            changed := format('ROW(OLD.%s) IS DISTINCT FROM ROW(NEW.%s)',
                replace(rule.change, ', ', ', OLD.'), replace(rule.change, ', ', ', NEW.'));
            rule.change := format('UPDATE (%s)', rule.change);
        END IF;
        IF rule.change <> 'INSERT' THEN
            EXECUTE format('GRANT %s ON %I TO %s', rule.change, rule.tbl, {reviewer as text});
        END IF;
        -- A setting's audit row has the setting's name as its subject.
        EXECUTE format('CREATE CONSTRAINT TRIGGER audited_%s AFTER %s ON %I DEFERRABLE INITIALLY DEFERRED FOR EACH ROW
                WHEN (CASE WHEN %s THEN guard_needs_audit(%s, %L) END) EXECUTE FUNCTION guard_audited(%L)',
            number, split_part(rule.change, ' ', 1), rule.tbl, changed, coalesce(side || '.' || rule.episode, 'NULL'), rule.allowed,
            format('SELECT %s::bigint AS episode, %s::int AS strip, %s::text AS subject, %L::text AS pattern, %s AS stated, (%s)::text AS value FROM (SELECT ($1).*) r',
                coalesce('r.' || rule.episode, 'NULL'),
                CASE WHEN rule.subjects = '.+ label' THEN 'r.ordinal' ELSE 'NULL' END,
                CASE rule.tbl WHEN 'setting' THEN 'r.name' ELSE 'NULL' END,
                CASE rule.subjects WHEN '' THEN '' ELSE '^(' || rule.subjects || ')$' END,
                (rule.stated IS NOT NULL)::text, coalesce(rule.stated, 'NULL')));
    END LOOP;
END $$;

-- Staging a message changes nothing that anyone has decided. Marking it as sent, or as not to be sent, does.
CREATE CONSTRAINT TRIGGER audited_delivery AFTER UPDATE ON final_result DEFERRABLE INITIALLY DEFERRED FOR EACH ROW
    WHEN (OLD.delivery <> NEW.delivery AND (OLD.delivery, NEW.delivery) <> ('due', 'staged') AND NOT guard_is_lifted())
    EXECUTE FUNCTION guard_audited('SELECT NULL::bigint AS episode, NULL::int AS strip, ''result'' AS subject, NULL AS pattern, false AS stated, NULL AS value');
