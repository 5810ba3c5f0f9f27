CREATE TABLE "_rowseek_imports" (
    "table" TEXT NOT NULL PRIMARY KEY,
    "path" TEXT NOT NULL,
    "stamp" TEXT NOT NULL,
    "sha256" TEXT NOT NULL,
    "options" TEXT NOT NULL,
    "rows" BIGINT NOT NULL,
    "imported_at" DATETIME NOT NULL
);
