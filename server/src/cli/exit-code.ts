export const ExitCode = { clean: 0, errorsFound: 1, failed: 2 } as const;

export type ExitCode = (typeof ExitCode)[keyof typeof ExitCode];
