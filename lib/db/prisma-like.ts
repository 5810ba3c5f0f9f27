export interface RawClient {
  $queryRawUnsafe(query: string, ...values: unknown[]): PromiseLike<unknown>;
}

/** What Rowseek needs of a PrismaClient, whatever schema it was generated from. */
export interface PrismaLike extends RawClient {
  /** A transaction's client lacks it. */
  $connect(): Promise<void>;
  $transaction(
    work: (tx: RawClient) => Promise<unknown>,
    options?: { maxWait?: number; timeout?: number },
  ): Promise<unknown>;
}
