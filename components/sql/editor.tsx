import { acceptCompletion, autocompletion, closeBrackets } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { EditorView, keymap, placeholder } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { useQueryClient } from "@tanstack/react-query";
import { useEffect, useEffectEvent, useRef, type ReactNode } from "react";
import { sqlLanguage } from "./completion";
import styles from "./sql.module.css";

/** What the database objects to. `position` counts characters from 1. */
export interface Mistake {
  position: number;
  message: string;
}

interface Props {
  text: string;
  mistake: Mistake | undefined;
  onChange(text: string): void;
  onRun(text: string): void;
}

const COLOURS = HighlightStyle.define([
  { tag: tags.keyword, color: "var(--accent)" },
  { tag: tags.string, color: "var(--binary)" },
  { tag: [tags.number, tags.bool, tags.null], color: "var(--structured)" },
  { tag: tags.comment, color: "var(--muted)", fontStyle: "italic" },
]);

/** Tooltips lie outside the page's own styles, so they get their colours here. */
const THEME = EditorView.theme({
  ".cm-content": { caretColor: "var(--text)" },
  ".cm-placeholder": { color: "var(--muted)" },
  ".cm-tooltip": { background: "var(--raised)", border: "1px solid var(--strong-line)" },
  ".cm-tooltip-autocomplete ul li[aria-selected]": {
    background: "var(--accent)",
    color: "var(--on-accent)",
  },
});

/** CodeMirror, for one SELECT. Tab takes a completion if one is offered, and otherwise leaves the field. */
export default function Editor({ text, mistake, onChange, onRun }: Props): ReactNode {
  const client = useQueryClient();
  const parent = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(undefined);
  const changed = useEffectEvent(onChange);
  const run = useEffectEvent(onRun);

  useEffect(() => {
    const runAll = ({ state }: EditorView): boolean => (run(state.doc.toString()), true);
    const made = new EditorView({
      parent: parent.current!,
      extensions: [
        keymap.of([
          { key: "Ctrl-Enter", run: runAll },
          { key: "Meta-Enter", run: runAll },
          { key: "Tab", run: acceptCompletion },
          ...defaultKeymap,
          ...historyKeymap,
        ]),
        [history(), autocompletion(), closeBrackets(), bracketMatching(), EditorView.lineWrapping],
        [sqlLanguage(client), syntaxHighlighting(COLOURS), THEME, placeholder("SELECT …")],
        EditorView.contentAttributes.of({ "aria-label": "SQL", tabindex: "0" }),
        EditorView.updateListener.of(
          ({ docChanged, state }) => docChanged && changed(state.doc.toString()),
        ),
      ],
    });
    view.current = made;
    made.focus();
    return () => made.destroy();
  }, [client]);

  useEffect(() => {
    const { state } = view.current!;
    // CodeMirror keeps every line break as one character.
    const wanted = state.toText(text);
    if (!wanted.eq(state.doc))
      view.current!.dispatch({
        changes: { from: 0, to: state.doc.length, insert: wanted },
        selection: { anchor: wanted.length },
      });
  }, [text]);

  const { position, message } = mistake ?? {};
  useEffect(() => {
    const { state } = view.current!;
    const from = Math.min(
      [...state.doc.toString()].slice(0, (position ?? 1) - 1).join("").length,
      state.doc.length,
    );
    const to =
      from +
      (/^([\p{L}\p{N}_$.]+|"[^"]*"|'[^']*'|\S)/u.exec(state.sliceDoc(from))?.[0].length ?? 0);
    view.current!.dispatch(
      setDiagnostics(
        state,
        message === undefined ? [] : [{ from, to, severity: "error", message }],
      ),
    );
  }, [position, message]);

  return <div ref={parent} className={styles.editor} />;
}
