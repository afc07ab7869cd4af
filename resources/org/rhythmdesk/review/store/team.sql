-- What a team's roles may do, on PostgreSQL. It runs when the team is set up and after every upgrade.
-- The administrator owns the tables. The physician and the administrator also have the reviewer's rights.

REVOKE ALL ON ALL TABLES IN SCHEMA {schema} FROM PUBLIC, {reviewer}, {physician};
REVOKE CREATE ON SCHEMA {schema} FROM PUBLIC;
GRANT USAGE ON SCHEMA {schema} TO {reviewer};

-- A table that is not named below can be read and added to, and nothing else.
GRANT SELECT, INSERT ON ALL TABLES IN SCHEMA {schema} TO {reviewer};
REVOKE INSERT ON workspace, erasure, former_episode FROM {reviewer};
GRANT UPDATE (revision) ON workspace TO {reviewer};
GRANT UPDATE ON setting, patient, patient_alias, episode, episode_detail, sub_episode, presence TO {reviewer};
GRANT UPDATE (patient_id) ON former_episode TO {reviewer};
-- Only a patient without episodes can be deleted, as a merge leaves one.
GRANT DELETE ON patient, decision, presence, map_place TO {reviewer};
GRANT UPDATE (delivery, staged_in) ON final_result TO {reviewer};

-- Only a physician countersigns, and only in their own name. Any reviewer may reopen, which takes the signature away.
REVOKE INSERT ON countersignature FROM {reviewer};
GRANT INSERT ON countersignature TO {physician};
GRANT DELETE ON countersignature TO {reviewer};
ALTER TABLE countersignature ENABLE ROW LEVEL SECURITY;
DROP POLICY IF EXISTS sign_own ON countersignature;
CREATE POLICY sign_own ON countersignature USING (true) WITH CHECK (physician = session_user);

ALTER TABLE decision ENABLE ROW LEVEL SECURITY;
DROP POLICY IF EXISTS read_all ON decision;
CREATE POLICY read_all ON decision FOR SELECT USING (true);
DROP POLICY IF EXISTS write_own ON decision;
CREATE POLICY write_own ON decision USING (reviewer = session_user);

-- A trigger, unlike a grant, binds the tables' owner too. Restoring and erasing announce themselves to it.
CREATE OR REPLACE FUNCTION guard_audit() RETURNS trigger LANGUAGE plpgsql SET search_path = pg_catalog AS $$
BEGIN
    IF TG_OP = 'INSERT' THEN
        IF NEW.reviewer = session_user THEN
            RETURN NEW;
        END IF;
    END IF;
    IF current_setting('rhythmdesk.administering', true) = 'on'
            AND pg_has_role(session_user, (SELECT relowner FROM pg_class WHERE oid = TG_RELID), 'MEMBER') THEN
        RETURN NEW;
    END IF;
    RAISE insufficient_privilege USING MESSAGE = 'Audit rows can only be added, under your own name';
END $$;
DROP TRIGGER IF EXISTS own_name ON audit;
CREATE TRIGGER own_name BEFORE INSERT ON audit FOR EACH ROW EXECUTE FUNCTION guard_audit();
DROP TRIGGER IF EXISTS append_only ON audit;
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON audit EXECUTE FUNCTION guard_audit();
