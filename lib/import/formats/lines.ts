/** Tells the line at an offset in the text being read. Offsets only ever go forwards. */
export class Lines {
  /** What ends a line. In a file from an old Mac it is CR. */
  ending = "\n";
  private text = "";
  private line = 1;
  private next = -1;

  /** `text` begins where the last offset asked about was. */
  restart(text: string): void {
    this.text = text;
    if (this.line === 1 && /^[^\n]*\r[^\n]/.test(text.slice(0, 65_536)) && isMostlyCr(text))
      this.ending = "\r";
    this.next = text.indexOf(this.ending);
  }

  at(offset: number): number {
    while (this.next >= 0 && this.next < offset) {
      this.line++;
      this.next = this.text.indexOf(this.ending, this.next + 1);
    }
    return this.line;
  }
}

/** Whether most lines end in a bare CR. Line breaks inside quotes belong to a cell, and do not count. */
function isMostlyCr(text: string): boolean {
  const bare = text.slice(0, 65_536).replace(/"[^"]*("|$)/g, "");
  return bare.split(/\r(?!\n)/).length > bare.split("\n").length;
}
