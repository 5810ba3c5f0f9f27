CREATE TABLE "pages" (
    -- Synthetic sample data.
    "uuid" TEXT NOT NULL PRIMARY KEY,
    "url" TEXT NOT NULL,
    "title" TEXT,
    "active" BOOLEAN NOT NULL,
    "status" INTEGER,
    "created_at" DATETIME NOT NULL,
    "updated_at" DATETIME NOT NULL
);

CREATE TABLE "versions" (
    -- Synthetic sample data.
    "uuid" TEXT NOT NULL PRIMARY KEY,
    "page_uuid" TEXT NOT NULL,
    "capture_time" DATETIME NOT NULL,
    "created_at" DATETIME NOT NULL,
    "updated_at" DATETIME NOT NULL,
    "url" TEXT NOT NULL,
    "title" TEXT,
    "body_url" TEXT,
    "body_hash" TEXT,
    "source_type" TEXT NOT NULL,
    "media_type" TEXT,
    "status" INTEGER,
    "content_length" INTEGER,
    "different" BOOLEAN NOT NULL,
    CONSTRAINT "versions_page_uuid_fkey" FOREIGN KEY ("page_uuid") REFERENCES "pages" ("uuid") ON DELETE RESTRICT ON UPDATE CASCADE
);

CREATE TABLE "crates" (
    -- Synthetic sample data.
    "id" INTEGER NOT NULL PRIMARY KEY,
    "name" TEXT NOT NULL,
    "description" TEXT,
    "max_version" TEXT NOT NULL,
    "downloads" INTEGER NOT NULL,
    "recent_downloads" INTEGER,
    "created_at" DATETIME NOT NULL,
    "updated_at" DATETIME NOT NULL
);
