CREATE TABLE notes (id INTEGER PRIMARY KEY AUTOINCREMENT, begin, end, [a;'b] DEFAULT ';' /* c; */, -- it's;
    `trigger`);
INSERT INTO notes (begin, end) VALUES ('it''s; "año" \', x'00ff273b'), ('two
.quit
go
-- /* 🦀', 1.5e300);
CREATE INDEX by_end ON notes (end);
CREATE VIEW words AS SELECT notes
.begin FROM notes;
CREATE TRIGGER stamped AFTER UPDATE ON notes BEGIN
    SELECT CASE WHEN new.id > 1 THEN 2 END;
    SELECT 6
/
    2 AS end;
END;
