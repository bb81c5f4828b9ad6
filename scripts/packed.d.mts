export function unpacked(spec: string): string;
