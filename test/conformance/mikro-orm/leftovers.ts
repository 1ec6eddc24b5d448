/** For the judge to run: the statements that MikroORM would still make, and the loads that fail. */
export const leftovers = async ({ pending, loadFailures }) => [...(await pending()), ...(await loadFailures())];
