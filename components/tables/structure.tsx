import { X } from "lucide-react";
import { useEffect, useRef, type ReactNode } from "react";
import { apiPath, tablePath } from "@/lib/client/api/paths";
import type { Definition, TableInfo } from "@/lib/client/api/types";
import { useFetched } from "@/lib/client/hooks/use-catalog";
import { CopyButton } from "../ui/copy-button";
import { Diagram } from "./diagram";
import { StructureLink } from "./structure-link";
import styles from "./structure.module.css";

/** One table's neighbours, columns, keys, indexes and definition. */
export function Structure({ name, onClose }: { name: string; onClose(): void }): ReactNode {
  const { data: table, error } = useFetched<TableInfo>(apiPath(name));
  const { data: definition, error: definitionError } = useFetched<Definition>(
    apiPath(name, "definition"),
  );
  const panel = useRef<HTMLElement>(null);
  useEffect(() => panel.current!.focus(), []);
  return (
    <section
      ref={panel}
      tabIndex={-1}
      aria-label={`Structure of ${name}`}
      className={styles.structure}
      onKeyDown={({ key }) => key === "Escape" && onClose()}
    >
      <div className="line">
        <h1>{name}</h1>
        {table && <a href={tablePath(name)}>Browse the rows</a>}
        <button className="icon" aria-label="Close" onClick={onClose}>
          <X size={16} />
        </button>
      </div>
      {(error ?? definitionError) && <p role="alert">{(error ?? definitionError)!.message}</p>}
      {definition?.comment && <p>{definition.comment}</p>}
      {table && (
        <>
          <Diagram table={table} />
          <Columns table={table} comments={definition?.column_comments ?? {}} />
          <Indexes table={table} />
        </>
      )}
      {definition?.sql && (
        <>
          <div className="line">
            <h2>Definition</h2>
            <CopyButton label="Copy the definition" text={() => definition.sql!} />
          </div>
          <pre>{definition.sql}</pre>
        </>
      )}
    </section>
  );
}

function Columns({
  table,
  comments,
}: {
  table: TableInfo;
  comments: Record<string, string>;
}): ReactNode {
  return (
    <>
      <h2>Columns</h2>
      <table aria-label="Columns">
        <thead>
          <tr>
            <th>Name</th>
            <th>Type</th>
            <th>Keys and notes</th>
          </tr>
        </thead>
        <tbody>
          {table.columns.map(({ name, type, nullable, note }) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <td>
                {type} {!nullable && <span className="muted">not null</span>}
              </td>
              <td>
                {table.key.includes(name) && <div>Key</div>}
                {table.foreign_keys
                  .filter(({ columns }) => columns.includes(name))
                  .map((key, i) => (
                    <div key={i}>
                      Points at{" "}
                      <StructureLink table={key.table}>
                        {key.table}.{key.referenced_columns[key.columns.indexOf(name)]}
                      </StructureLink>
                    </div>
                  ))}
                {Object.hasOwn(comments, name) && <div>{comments[name]}</div>}
                {note && <div className="muted">{note}</div>}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}

function Indexes({ table }: { table: TableInfo }): ReactNode {
  if (table.indexes.length === 0) return null;
  return (
    <>
      <h2>Indexes</h2>
      <table aria-label="Indexes">
        <thead>
          <tr>
            <th>Name</th>
            <th>Columns</th>
          </tr>
        </thead>
        <tbody>
          {table.indexes.map(({ name, columns, unique, partial }) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <td>
                {columns.join(", ")}{" "}
                <span className="muted">
                  {[unique && "unique", partial && "partial"].filter(Boolean).join(", ")}
                </span>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}
