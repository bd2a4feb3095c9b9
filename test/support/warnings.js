export const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

export const hasWarning = ({ warnings }, code) => warnings.some((warning) => warning.code === code);
