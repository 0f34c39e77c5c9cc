CREATE FUNCTION record_event() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF TG_TABLE_NAME = 'legs' THEN
    INSERT INTO events (at, subject, subject_id, leg, step)
    VALUES (now(), 'leg', NEW.order_id, NEW.position, coalesce(NEW.outcome ->> 'status', NEW.state));
  ELSIF TG_TABLE_NAME = 'orders' THEN
    INSERT INTO events (at, subject, subject_id, step) VALUES (now(), 'order', NEW.id, NEW.state);
  ELSE
    INSERT INTO events (at, subject, subject_id, step) VALUES (now(), 'key', NEW.id, NEW.status);
  END IF;
  RETURN NULL;
END $$;
--> statement-breakpoint
CREATE TRIGGER record_step AFTER UPDATE OF state ON orders FOR EACH ROW
  WHEN (OLD.state <> NEW.state AND NEW.claimed_at IS NOT NULL) EXECUTE FUNCTION record_event();
--> statement-breakpoint
CREATE TRIGGER record_step AFTER UPDATE OF state, outcome ON legs FOR EACH ROW
  WHEN (OLD.state <> NEW.state OR OLD.outcome IS DISTINCT FROM NEW.outcome) EXECUTE FUNCTION record_event();
--> statement-breakpoint
CREATE TRIGGER record_creation AFTER INSERT ON keys FOR EACH ROW EXECUTE FUNCTION record_event();
--> statement-breakpoint
CREATE TRIGGER record_status AFTER UPDATE OF status ON keys FOR EACH ROW
  WHEN (OLD.status <> NEW.status) EXECUTE FUNCTION record_event();
--> statement-breakpoint
CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION '% is append-only', TG_TABLE_NAME;
END $$;
--> statement-breakpoint
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON events
  FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
