/** Undoes the spellings with which reports keep an indicator from being clicked. */

export const refangIpv4 = (text: string): string => text.replaceAll(/\[\.\]|\(\.\)|\\\.|\[dot\]| dot /g, ".");

export const refangDomains = (text: string): string => refangIpv4(text).replaceAll("(dot)", ".");

export const refangIpv6 = (text: string): string =>
  text
    .replaceAll(/ colon colon |\[::\]|\(::\)/g, "::")
    .replaceAll(/\[:\]|\(:\)|\\:|\[colon\]|\(colon\)| colon /g, ":")
    .replaceAll(/\[dot\]|\(dot\)| dot | period /g, ".");

export const refangUrls = (text: string): string =>
  text
    .replaceAll(/\[\.\]|\(\.\)|\[dot\]|\(dot\)| dot /g, ".")
    .replaceAll(" colon ", ":")
    .replaceAll(/[hx]?xxp(?=s?[[(]?:)/g, "http")
    .replaceAll(/(https?)(?:\[:\]\/\/|\(:\)\/\/|:\[\/\]\[\/\]|:\(\/\)\(\/\))/g, "$1://");
