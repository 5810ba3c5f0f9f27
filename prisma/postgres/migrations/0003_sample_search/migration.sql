-- Prisma's schema cannot describe an index on an expression.
CREATE INDEX "crates_search" ON "crates" USING gin ((setweight(to_tsvector('simple', "name"), 'A') || to_tsvector('simple', coalesce("description", ''))));
