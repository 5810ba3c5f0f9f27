ALTER TABLE "_rowseek_imports" ADD COLUMN "entry" TEXT;
ALTER TABLE "_rowseek_imports" ADD COLUMN "report" TEXT;
