export const MEBIBYTE = 1024 * 1024;

export const MAX_FILE_BYTES = 16 * MEBIBYTE;
export const MAX_DEPTH = 256;
export const MAX_NODES = 1_000_000;
export const MAX_ITEMS = 10_000_000;
export const DEFAULT_MAX_VALUE_BYTES = 64 * MEBIBYTE;

export const TOO_DEEP = `nested deeper than the limit of ${MAX_DEPTH} levels`;

export const formatCount = (count: number): string => String(count).replaceAll(/\B(?=(\d{3})+$)/g, ",");

export const TOO_MANY_NODES = `more than the limit of ${formatCount(MAX_NODES)} nodes`;

export const formatBytes = (bytes: number): string =>
  bytes % MEBIBYTE === 0 ? `${bytes / MEBIBYTE} MiB` : `${formatCount(bytes)} bytes`;
