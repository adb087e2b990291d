CREATE TABLE notes (id serial PRIMARY KEY, copy text, stdin bytea, "a;'b" text DEFAULT ';');
CREATE TABLE lines (line text);
CREATE TABLE empty (begin int);
INSERT INTO notes (copy, stdin) VALUES
    (E'it''s; "año" \\', '\x00ff273b5c'), (E'two\nlines;\r\n\\.\n-- /* $$', NULL), ('', '');
INSERT INTO notes (copy) SELECT repeat('größe; ', n) FROM generate_series(1, 200) n;
INSERT INTO lines VALUES (''), ('\.'), (repeat('🦀''x', 30000)), ('');
COMMENT ON TABLE notes IS E'a comment;\nwith '' and \\';
CREATE FUNCTION stamp() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
    NEW.copy := $$;$$ || $_$'$_$; -- it's
    RETURN NEW;
END $body$;
CREATE TRIGGER stamped BEFORE UPDATE ON notes FOR EACH ROW EXECUTE FUNCTION stamp();
CREATE FUNCTION sign_of(begin int) RETURNS text BEGIN ATOMIC
    SELECT 1 AS "end";
    SELECT CASE WHEN begin < 0 THEN '-;' ELSE '+' END;
END;
CREATE PROCEDURE nothing() BEGIN ATOMIC END;
CREATE RULE twice AS ON DELETE TO notes DO ALSO (DELETE FROM lines; NOTIFY deleted);
CREATE VIEW words AS SELECT copy, (ARRAY[1, 2])[1:2] AS slice FROM notes;
