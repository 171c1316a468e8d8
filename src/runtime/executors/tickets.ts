/**
 * Claims the next number of a counter in shared memory. Tickets never go back or past `end`, so a worker that comes
 * late to an order takes none of the next one's.
 */
export function drawTicket(counter: Int32Array, end: number): number | undefined {
  for (;;) {
    const ticket = Atomics.load(counter, 0);
    if (ticket >= end) return undefined;
    if (Atomics.compareExchange(counter, 0, ticket, ticket + 1) === ticket) return ticket;
  }
}
