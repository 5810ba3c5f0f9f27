PRAGMA page_size = 16384;
PRAGMA journal_mode = WAL;
PRAGMA application_id = 1381188939;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE IF NOT EXISTS "_rowseek_imports" (
    "table" TEXT NOT NULL PRIMARY KEY,
    "path" TEXT NOT NULL,
    "stamp" TEXT NOT NULL,
    "sha256" TEXT NOT NULL,
    "options" TEXT NOT NULL,
    "rows" BIGINT NOT NULL,
    "imported_at" DATETIME NOT NULL
);
INSERT INTO _rowseek_imports VALUES('orders','/data/orders.csv','53 1797772323369013698 1797772323369013698','383652e8819823710b7a82f3c6f8b0ecc99c217fb8fc9437e79f85c067beef30','{"dates":"dmy"}',2,'2026-12-20T13:12:04.076+00:00');
CREATE TABLE IF NOT EXISTS "orders" ("zip" TEXT, "day" DATE, "price" REAL);
INSERT INTO orders VALUES('01067','2029-04-03',1.5);
INSERT INTO orders VALUES('10115','2029-06-05',NULL);
CREATE INDEX "orders_day_26e6" ON "orders" ("day");
COMMIT;
