-- Applied after the rows are loaded: building an index whole is much faster than row by row.
CREATE INDEX `pages_url_uuid_idx` ON `pages` (`url`, `uuid`);
CREATE INDEX `pages_created_at_uuid_idx` ON `pages` (`created_at`, `uuid`);
CREATE INDEX `pages_updated_at_uuid_idx` ON `pages` (`updated_at`, `uuid`);
CREATE INDEX `versions_capture_time_uuid_idx` ON `versions` (`capture_time`, `uuid`);
CREATE INDEX `versions_created_at_uuid_idx` ON `versions` (`created_at`, `uuid`);
CREATE INDEX `versions_updated_at_uuid_idx` ON `versions` (`updated_at`, `uuid`);
CREATE INDEX `versions_status_uuid_idx` ON `versions` (`status`, `uuid`);
CREATE INDEX `versions_page_uuid_capture_time_uuid_idx` ON `versions` (`page_uuid`, `capture_time`, `uuid`);
CREATE INDEX `crates_downloads_id_idx` ON `crates` (`downloads`, `id`);
CREATE INDEX `crates_recent_downloads_id_idx` ON `crates` (`recent_downloads`, `id`);
CREATE INDEX `crates_created_at_id_idx` ON `crates` (`created_at`, `id`);
CREATE INDEX `crates_updated_at_id_idx` ON `crates` (`updated_at`, `id`);
CREATE UNIQUE INDEX `crates_name_key` ON `crates` (`name`);

ALTER TABLE `versions` ADD CONSTRAINT `versions_page_uuid_fkey` FOREIGN KEY (`page_uuid`) REFERENCES `pages` (`uuid`) ON DELETE RESTRICT ON UPDATE CASCADE;
