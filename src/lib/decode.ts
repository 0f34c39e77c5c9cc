/**
 * A text file as people save it. Notepad, PowerShell and Excel write UTF-16, which shows in its byte-order mark or in
 * the zero half of its first letter. Bytes that are not UTF-8 become U+FFFD.
 */
export function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if (first === 0xff || second === 0) return new TextDecoder('utf-16le').decode(bytes);
  if (first === 0xfe || first === 0) return new TextDecoder('utf-16be').decode(bytes);
  return new TextDecoder().decode(bytes);
}
