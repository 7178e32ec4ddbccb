// How much of the machine, or of the container, the pool may use.
import { readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { limits } from '../document/limits.js';

/** What a child needs for ordinary documents. The memory cap is for the rare one that needs more. */
const usualChildBytes = 384 * 1024 * 1024;

function readNumbers(path: string): number[] {
  try {
    return readFileSync(path, 'utf8').trim().split(' ').map(Number);
  } catch {
    return [];
  }
}

/** Node 20 counts the host's cores, not the container's share of them. */
function allowedCores(cgroupFolder: string): number {
  const [quota = 0, period = 0] = [
    ...readNumbers(`${cgroupFolder}/cpu.max`),
    ...readNumbers(`${cgroupFolder}/cpu/cpu.cfs_quota_us`),
    ...readNumbers(`${cgroupFolder}/cpu/cpu.cfs_period_us`),
  ];
  return quota > 0 && period > 0 ? Math.ceil(quota / period) : Infinity;
}

function allowedMemoryBytes(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

export function defaultPoolSize(cgroupFolder = '/sys/fs/cgroup', memoryBytes = allowedMemoryBytes()): number {
  const fitInMemory = Math.floor(memoryBytes / usualChildBytes);
  return Math.max(1, Math.min(availableParallelism(), allowedCores(cgroupFolder), fitInMemory));
}

/** Below the container's limit, so that we stop one child before the kernel picks a victim. */
export function memoryCapBytes(): number {
  return Math.min(limits.maxMemoryBytes, allowedMemoryBytes() * 0.75);
}
