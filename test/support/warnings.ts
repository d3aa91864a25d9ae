import { vi } from 'vitest';

/** What `work` warns of. A warning comes once in a process, so each test needs names of its own. */
export async function warningsOf(work): Promise<{ code: string; message: string }[]> {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
  try {
    await work();
    const ours = (warn.mock.calls as any[]).filter(([, type]) => type === 'TypedRequestsWarning');
    return ours.map(([message, , code]) => ({ code, message }));
  } finally {
    warn.mockRestore();
  }
}

export const codesOf = async (work) => (await warningsOf(work)).map(({ code }) => code);
