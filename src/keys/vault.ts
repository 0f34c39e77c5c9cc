/** What a sealed value belongs to. It opens for nothing else. */
export interface Binding {
  userId: string;
  venue: string;
  network: string;
  purpose: string;
}

export interface Vault {
  seal(secret: string, binding: Binding): string;
  open(sealed: string, binding: Binding): string;
}

export declare function createVault(encryptionKeys: [string, ...string[]]): Vault;
