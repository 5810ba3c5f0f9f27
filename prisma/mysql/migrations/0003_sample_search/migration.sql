CREATE FULLTEXT INDEX `crates_search` ON `crates` (`name`, `description`);
