/** Invents the sample's rows. Nothing in them is real. */
import type { Crate, Page, Version } from "../generated/sqlite/client";
import { Random } from "./random";
import { AGENCIES, AUDIENCES, DOCUMENTS, QUALITIES, SUBJECTS, TOOLS, TOPICS } from "./words";

/** A Prisma model's row with its times as ISO text, since a Date cannot hold microseconds. */
type Stored<Model> = { [Field in keyof Model]: Model[Field] extends Date ? string : Model[Field] };

export type SampleRow = Record<string, string | number | boolean | null>;

export interface SampleTable {
  name: string;
  size: number;
  rows: Iterable<SampleRow>;
}

// Times are microseconds since 1970.
const SECOND = 1e6;
const DAY = 86_400 * SECOND;
const FIRST = Date.UTC(2018, 0, 1) * 1000;
const SPAN = 8 * 365 * DAY;

const VERSIONS_A_PAGE = 100;
const CRATES = 5000;
const STATUSES = [
  200,
  200,
  200,
  200,
  200,
  200,
  200,
  200,
  200,
  200,
  200,
  200,
  301,
  302,
  403,
  404,
  404,
  503,
  null,
  null,
];
const MEDIA_TYPES = [
  "text/html",
  "text/html",
  "text/html",
  "text/html",
  "application/pdf",
  "text/plain",
];
const SOURCES = ["crawler", "crawler", "crawler", "archive_import", "manual"];

/** In an order that satisfies the foreign key. */
export function sampleTables(versionCount: number): SampleTable[] {
  const pages = inventPages(Math.max(10, Math.ceil(versionCount / VERSIONS_A_PAGE)));
  return [
    { name: "pages", size: pages.length, rows: pages },
    { name: "versions", size: versionCount, rows: inventVersions(versionCount, pages) },
    { name: "crates", size: CRATES, rows: inventCrates() },
  ];
}

function inventPages(count: number): Stored<Page>[] {
  const random = new Random(1);
  return Array.from({ length: count }, (_, i) => {
    const created = FIRST - 365 * DAY + Math.floor(((i + random.fraction()) / count) * 365 * DAY);
    const [topic, document] = [random.pick(TOPICS), random.pick(DOCUMENTS)];
    const path = `${topic}/${document}-${i + 1}`.replaceAll(" ", "-");
    return {
      uuid: random.uuid(created),
      url: `https://${random.pick(AGENCIES)}.example/${path}`,
      title: random.chance(0.04) ? null : `${capitalize(topic)}: ${document}`,
      active: random.chance(0.9),
      status: random.pick(STATUSES),
      created_at: iso(created),
      updated_at: iso(FIRST + SPAN - random.skewed(SPAN)),
    };
  });
}

/** Versions arrive in batches that share a `created_at`, which gives that column its ties. */
function* inventVersions(count: number, pages: Stored<Page>[]): Generator<Stored<Version>> {
  const random = new Random(2);
  const step = SPAN / Math.max(count, 1);
  let batch = { left: 0, time: 0, text: "" };
  for (let i = 0; i < count; i++) {
    if (batch.left-- === 0) {
      const left = random.skewed(200);
      const time = FIRST + Math.floor((i + left + 1) * step) + random.below(SECOND);
      batch = { left, time, text: iso(time) };
    }
    const captured = FIRST + Math.floor((i + random.fraction()) * step);
    const page =
      pages[random.chance(0.7) ? random.below(pages.length) : random.skewed(pages.length)]!;
    const status = random.pick(STATUSES);
    const hash = status === null ? null : random.hex(64);
    yield {
      uuid: random.uuid(captured),
      page_uuid: page.uuid,
      capture_time: iso(captured),
      created_at: batch.text,
      updated_at: random.chance(0.15) ? iso(batch.time + random.below(30 * DAY)) : batch.text,
      url: page.url,
      title: status === 404 ? "Page not found" : status === 200 ? page.title : null,
      body_url: hash && `https://bodies.example/${hash.slice(0, 16)}`,
      body_hash: hash,
      source_type: random.pick(SOURCES),
      media_type: status === null ? null : random.pick(MEDIA_TYPES),
      status,
      content_length: status === null ? null : 300 + random.skewed(status === 200 ? 900_000 : 4000),
      different: random.chance(0.3),
    };
  }
}

function* inventCrates(): Generator<Stored<Crate>> {
  const random = new Random(3);
  const taken = new Set<string>();
  while (taken.size < CRATES) {
    const [quality, subject, tool] = [
      random.pick(QUALITIES),
      random.pick(SUBJECTS),
      random.pick(TOOLS),
    ];
    const words = random.pick([
      [subject],
      [subject, tool],
      [quality, subject],
      [quality, subject, tool],
    ]);
    const spelled = words.join("-");
    if (taken.has(spelled)) continue;
    taken.add(spelled);
    const created = FIRST + Math.floor(((taken.size - random.fraction()) / CRATES) * SPAN);
    const downloads = random.skewed(10 ** (2 + random.skewed(7)));
    yield {
      id: taken.size,
      name: random.chance(0.25) ? words.join("_") : spelled,
      description: random.chance(0.06)
        ? null
        : `${capitalize(quality)} ${subject} ${tool} for ${random.pick(AUDIENCES)}.`,
      max_version: `${random.skewed(4)}.${random.skewed(30)}.${random.skewed(12)}`,
      downloads,
      recent_downloads: random.chance(0.15) ? null : random.skewed(downloads),
      created_at: iso(created),
      updated_at: iso(created + random.skewed(FIRST + SPAN - created)),
    };
  }
}

function iso(microseconds: number): string {
  const text = new Date(Math.floor(microseconds / 1000)).toISOString();
  return `${text.slice(0, -1)}${String(microseconds % 1000).padStart(3, "0")}Z`;
}

function capitalize(text: string): string {
  return text[0]!.toUpperCase() + text.slice(1);
}
