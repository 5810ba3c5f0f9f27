CREATE TABLE `pages` (
    `uuid` CHAR(36) NOT NULL PRIMARY KEY,
    `url` VARCHAR(500) NOT NULL,
    `title` VARCHAR(500),
    `active` BOOLEAN NOT NULL,
    `status` INTEGER,
    `created_at` TIMESTAMP(6) NOT NULL,
    `updated_at` TIMESTAMP(6) NOT NULL
) DEFAULT CHARACTER SET utf8mb4 COMMENT 'Synthetic sample data.';

CREATE TABLE `versions` (
    `uuid` CHAR(36) NOT NULL PRIMARY KEY,
    `page_uuid` CHAR(36) NOT NULL,
    `capture_time` TIMESTAMP(6) NOT NULL,
    `created_at` TIMESTAMP(6) NOT NULL,
    `updated_at` TIMESTAMP(6) NOT NULL,
    `url` VARCHAR(500) NOT NULL,
    `title` VARCHAR(500),
    `body_url` VARCHAR(500),
    `body_hash` VARCHAR(500),
    `source_type` VARCHAR(500) NOT NULL,
    `media_type` VARCHAR(500),
    `status` INTEGER,
    `content_length` INTEGER,
    `different` BOOLEAN NOT NULL
) DEFAULT CHARACTER SET utf8mb4 COMMENT 'Synthetic sample data.';

CREATE TABLE `crates` (
    `id` INTEGER NOT NULL PRIMARY KEY,
    `name` VARCHAR(500) NOT NULL,
    `description` TEXT,
    `max_version` VARCHAR(500) NOT NULL,
    `downloads` INTEGER NOT NULL,
    `recent_downloads` INTEGER,
    `created_at` TIMESTAMP(6) NOT NULL,
    `updated_at` TIMESTAMP(6) NOT NULL
) DEFAULT CHARACTER SET utf8mb4 COMMENT 'Synthetic sample data.';
