CREATE TABLE "pages" (
    "uuid" UUID NOT NULL PRIMARY KEY,
    "url" TEXT NOT NULL,
    "title" TEXT,
    "active" BOOLEAN NOT NULL,
    "status" INTEGER,
    "created_at" TIMESTAMPTZ(6) NOT NULL,
    "updated_at" TIMESTAMPTZ(6) NOT NULL
);

CREATE TABLE "versions" (
    "uuid" UUID NOT NULL PRIMARY KEY,
    "page_uuid" UUID NOT NULL,
    "capture_time" TIMESTAMPTZ(6) NOT NULL,
    "created_at" TIMESTAMPTZ(6) NOT NULL,
    "updated_at" TIMESTAMPTZ(6) NOT NULL,
    "url" TEXT NOT NULL,
    "title" TEXT,
    "body_url" TEXT,
    "body_hash" TEXT,
    "source_type" TEXT NOT NULL,
    "media_type" TEXT,
    "status" INTEGER,
    "content_length" INTEGER,
    "different" BOOLEAN NOT NULL
);

CREATE TABLE "crates" (
    "id" INTEGER NOT NULL PRIMARY KEY,
    "name" TEXT NOT NULL,
    "description" TEXT,
    "max_version" TEXT NOT NULL,
    "downloads" INTEGER NOT NULL,
    "recent_downloads" INTEGER,
    "created_at" TIMESTAMPTZ(6) NOT NULL,
    "updated_at" TIMESTAMPTZ(6) NOT NULL
);

COMMENT ON TABLE "pages" IS 'Synthetic sample data.';
COMMENT ON TABLE "versions" IS 'Synthetic sample data.';
COMMENT ON TABLE "crates" IS 'Synthetic sample data.';
