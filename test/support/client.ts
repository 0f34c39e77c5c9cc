/** A message as a person sees it now, after any edits, with the platform's markup resolved. */
export interface Seen {
  text: string;
  buttons: { label: string; data?: string; url?: string }[];
  /** Everyone in the group can see it. */
  public: boolean;
  attachment?: { name: string; bytes: Uint8Array };
}

/** One person in one chat, on either platform. Each call posts one real-shaped update and returns the HTTP answer. */
export interface Client {
  /** Such as `telegram:42`. */
  id: string;
  send(line: string): Promise<Response>;
  press(message: Seen, label: string): Promise<Response>;
  /** Presses with any data at all, as a modified client can. */
  forge(message: Seen, data: string): Promise<Response>;
  /** Posts this client's last update again. */
  redeliver(): Promise<Response>;
  /** Every message that this person can see, here and in their private chat, ordered by when it last changed. */
  seen(): Seen[];
  /** What the bot said about a press without changing its message. */
  toasts(): string[];
}

export interface ClientOptions {
  /** Delivers a request to the bot. Its URL has the right path and a made-up origin. */
  post(request: Request): Promise<Response>;
  userId?: string;
  name?: string;
  language?: string;
  group?: { id: string; channel?: string; admin?: boolean };
}
