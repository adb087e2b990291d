CREATE DATABASE shop CHARACTER SET utf8mb4;
USE shop;
CREATE TABLE notes (id int PRIMARY KEY AUTO_INCREMENT, data blob, `a;``b` text COMMENT 'it''s; /*',
delimiter int);
INSERT INTO notes (data, `a;``b`) VALUES (x'00ff273b5cc3', 'it''s; "año" \\'), (NULL, 'two\nDELIMITER //\n-- # 🦀');
INSERT INTO notes (data, `a;``b`) SELECT concat(unhex(sha2(seq, 512)), char(seq)), 'größe' FROM seq_0_to_255;
CREATE VIEW words AS SELECT `a;``b` AS word FROM notes;
DELIMITER $$
CREATE TRIGGER stamped BEFORE UPDATE ON notes FOR EACH ROW BEGIN
    IF NEW.id > 1 THEN SET NEW.delimiter = 5--1; END IF;
END$$
CREATE PROCEDURE greet() BEGIN SELECT ';;', "$$\""; SELECT 2; END$$
CREATE EVENT tidy ON SCHEDULE EVERY 1 DAY STARTS '2030-01-01' DO BEGIN DELETE FROM notes WHERE id < 0; END$$
SET sql_mode = 'ANSI_QUOTES,NO_BACKSLASH_ESCAPES'$$
CREATE FUNCTION "root\"() RETURNS text DETERMINISTIC BEGIN DECLARE "a\" text DEFAULT 'C:\'; RETURN "a\"; END$$
SET sql_mode = DEFAULT$$
CREATE FUNCTION tick() RETURNS text DETERMINISTIC BEGIN RETURN '\';;'; END$$
