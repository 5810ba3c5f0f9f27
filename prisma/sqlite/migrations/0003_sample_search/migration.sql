-- Prisma's schema cannot describe an FTS5 table. The sample is never written to, so it needs no triggers.
CREATE VIRTUAL TABLE "crates_search" USING fts5("name", "description", content='crates', content_rowid='id');
INSERT INTO "crates_search" ("crates_search") VALUES ('rebuild');
INSERT INTO "crates_search" ("crates_search", "rank") VALUES ('rank', 'bm25(10.0, 1.0)');
