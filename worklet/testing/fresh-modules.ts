// Files of tests share a process, since a new one for each costs 0.7 s. This gives each of them fresh modules.
import { vi } from 'vitest';

vi.restoreAllMocks();
vi.resetModules();
