/** Copies text that may still be on its way. Safari allows that only if the write begins at once, in the key press or click. */
export async function copyText(text: string | Promise<string>): Promise<void> {
  if (navigator.clipboard && typeof text !== "string" && typeof ClipboardItem !== "undefined") {
    const blob = text.then((whole) => new Blob([whole], { type: "text/plain" }));
    return void (await Promise.all([
      text,
      navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })]),
    ]));
  }
  const whole = await text;
  if (navigator.clipboard) return navigator.clipboard.writeText(whole);
  // The clipboard API is missing on plain http anywhere but localhost.
  const fill = (event: ClipboardEvent): void => {
    event.clipboardData?.setData("text/plain", whole);
    event.preventDefault();
  };
  document.addEventListener("copy", fill, { once: true });
  if (!document.execCommand("copy")) throw new Error("The browser refused to copy.");
}
