// Writes the JSON Schema of problem files, from the types of each solver's problem and options.
import { writeFileSync } from 'node:fs';
import ts from 'typescript';
import { ARRAY_DEFINITIONS, CURVE_DEFAULTS, isArrayForm, reference } from './schema-forms.js';

/** @typedef {import('./schema-forms.js').Schema} Schema */

const ENTRY = 'dist/types/src/solvers/problem-types.d.ts';
const program = ts.createProgram([ENTRY], {
  strict: true,
  module: ts.ModuleKind.NodeNext,
  lib: ['lib.es2023.d.ts'],
  types: [],
});
const checker = program.getTypeChecker();
const source = /** @type {ts.SourceFile} */ (program.getSourceFile(ENTRY));

/** @type {Record<string, Schema>} */
const definitions = { ...ARRAY_DEFINITIONS };
/** @type {Map<ts.Type, string>} */
const names = new Map();

/** @param {Schema[]} choices */
function anyOf(choices) {
  const flat = choices.flatMap((choice) => /** @type {Schema[]} */ (choice.anyOf ?? [choice]));
  const words = flat.flatMap((choice) => /** @type {unknown[]} */ (choice.enum ?? []));
  const others = new Map(
    flat.filter((choice) => !choice.enum).map((choice) => [JSON.stringify(choice), choice]),
  );
  const all = [...(words.length > 0 ? [{ enum: [...new Set(words)] }] : []), ...others.values()];
  return all.length === 1 ? all[0] : { anyOf: all };
}

/** @param {ts.Type} type */
function objectSchema(type) {
  const defaults = CURVE_DEFAULTS[type.symbol?.name];
  /** @type {Record<string, Schema>} */
  const properties = { ...defaults?.more };
  const required = [];
  for (const property of checker.getPropertiesOfType(type)) {
    if (property.name === 'onProgress') continue;
    const description = ts.displayPartsToString(property.getDocumentationComment(checker));
    const schema = schemaOf(checker.getTypeOfSymbol(property));
    // Beside a $ref, draft 7 ignores every other keyword.
    properties[property.name] = description
      ? { description, ...(schema.$ref ? { allOf: [schema] } : schema) }
      : schema;
    if (!(property.flags & ts.SymbolFlags.Optional) && !defaults?.optional.includes(property.name))
      required.push(property.name);
  }
  const values = type.getStringIndexType();
  return { type: 'object', properties, required, additionalProperties: values ? schemaOf(values) : false };
}

/** @param {ts.Type} type */
function namedSchema(type) {
  let name = names.get(type);
  if (name === undefined) {
    const stem = (type.aliasSymbol ?? type.symbol)?.name.replace(/^__\w+/, '') || 'Fields';
    name = stem;
    for (let count = 2; name in definitions; count++) name = `${stem}${count}`;
    names.set(type, name);
    definitions[name] = {};
    definitions[name] = objectSchema(type);
  }
  return reference(name);
}

/**
 * @param {ts.Type} type
 * @returns {Schema}
 */
function schemaOf(type) {
  const { Any, Unknown, Undefined, Never, Null, BooleanLiteral, Number, String } = ts.TypeFlags;
  if (type.isUnion()) return anyOf(type.types.filter(({ flags }) => !(flags & Undefined)).map(schemaOf));
  if (type.flags & (Any | Unknown)) return {};
  if (type.flags & (Undefined | Never)) return { not: {} };
  if (type.isLiteral()) return { enum: [type.value] };
  if (type.flags & (Null | BooleanLiteral)) return { enum: [JSON.parse(checker.typeToString(type))] };
  if (type.flags & Number) return reference('number');
  if (type.flags & String) return { type: 'string' };
  if (type.getCallSignatures().length > 0) return reference('formula');
  const fields = checker.getPropertiesOfType(type).map(({ name }) => name);
  if (checker.isTupleType(type)) {
    const items = checker.getTypeArguments(/** @type {ts.TypeReference} */ (type)).map(schemaOf);
    return { type: 'array', items: anyOf(items), minItems: items.length, maxItems: items.length };
  }
  const entry = type.getNumberIndexType();
  if (entry && entry.flags & Number) return reference('array');
  if (entry) {
    const items = schemaOf(entry);
    const isPoints = checker.isTupleType(entry) || entry.getNumberIndexType()?.flags === Number;
    return isPoints ? anyOf([{ type: 'array', items }, reference('array')]) : { type: 'array', items };
  }
  if (isArrayForm(fields)) return reference('array');
  const isStorable =
    ['cells', 'rowStarts', 're', 'version'].some((field) => fields.includes(field)) &&
    !fields.includes('kind');
  return isStorable ? anyOf([namedSchema(type), reference('file')]) : namedSchema(type);
}

/**
 * @param {ts.Type} type
 * @param {string} name
 */
const fieldOf = (type, name) => checker.getTypeOfSymbol(/** @type {ts.Symbol} */ (type.getProperty(name)));

const exported = checker.getExportsOfModule(/** @type {ts.Symbol} */ (checker.getSymbolAtLocation(source)));
const solvers = checker.getDeclaredTypeOfSymbol(
  /** @type {ts.Symbol} */ (exported.find(({ name }) => name === 'Solvers')),
);
const cases = solvers.getProperties().map(({ name }) => {
  const calls = fieldOf(solvers, name).getCallSignatures();
  const [problem, options] = [0, 1].map((place) =>
    anyOf(calls.map(({ parameters }) => schemaOf(checker.getTypeOfSymbol(parameters[place])))),
  );
  return {
    if: { required: ['solver'], properties: { solver: { const: name } } },
    then: { properties: { problem, options } },
  };
});

const schema = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'A problem file of wellposed',
  type: 'object',
  properties: {
    $schema: { type: 'string' },
    version: { const: 1 },
    solver: { enum: solvers.getProperties().map(({ name }) => name) },
    problem: { type: 'object' },
    options: { type: 'object' },
  },
  required: ['version', 'solver', 'problem'],
  additionalProperties: false,
  allowComments: true,
  allowTrailingCommas: true,
  allOf: cases,
  definitions,
};
writeFileSync('dist/problem.schema.json', `${JSON.stringify(schema)}\n`);
