export interface RawClient {
  $queryRawUnsafe(query: string, ...values: unknown[]): PromiseLike<unknown>;
}

/** What Rowseek needs of a PrismaClient, whatever schema it was generated from. */
export interface PrismaLike extends RawClient {
  /** It is never called. A transaction's client lacks it, which is how one is recognized. */
  $connect(): Promise<void>;
  $transaction(
    work: (tx: RawClient) => Promise<unknown>,
    options?: { maxWait?: number; timeout?: number },
  ): Promise<unknown>;
}
