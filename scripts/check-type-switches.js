// Refuses what would hide a new SQL type from the compiler: in a switch on a type's kind, a `default` or code after the
// switch that catches the other kinds; and a Partial record over the kinds.
// It goes by indentation, which is reliable because Biome has checked the formatting first.
import { readdirSync, readFileSync } from 'node:fs';

const traits = /^const TRAITS = \{$(.*?)^\}/ms.exec(readFileSync('core/types.ts', 'utf8'))[1];
const KINDS = new Set(Array.from(traits.matchAll(/^ {2}(\w+):/gm), ([, kind]) => kind));
/** The indentation of a switch on some `kind`, its body, and the next line if that is in the same block. */
const SWITCH = /^( *)switch \(.*\bkind\) \{\n([\s\S]*?)^\1\}\n+(\1\S)?/gm;
const PARTIAL_TABLE = /Partial<(?:ByKind|(?:Readonly<)?Record<(?:TypeKind|SimpleKind|DataType\['kind'\]))/g;

function* faultsIn(path) {
  const source = readFileSync(path, 'utf8');
  const place = (index) => `${path}:${source.slice(0, index).split('\n').length}`;
  // The search resumes inside each switch, to find those that are nested in it.
  for (let match = SWITCH.exec(source); match; match = SWITCH.exec(source)) {
    const [, indent, body, following] = match;
    SWITCH.lastIndex = source.indexOf('\n', match.index);
    const labels = Array.from(body.matchAll(new RegExp(`^${indent}  case '(\\w+)':`, 'gm')), ([, label]) => label);
    // Other unions have a `kind` too, and each is told from a type by some case that names no type.
    if (labels.length === 0 || !labels.every((label) => KINDS.has(label))) continue;
    if (new RegExp(`^${indent}  default:`, 'm').test(body))
      yield `${place(match.index)} has a default in a switch on a type's kind. List the kinds.`;
    if (following) yield `${place(match.index)} has code after a switch on a type's kind. Return from every case.`;
  }
  for (const { index } of source.matchAll(PARTIAL_TABLE))
    yield `${place(index)} has a table that may leave out kinds of type. Use ByKind.`;
}

const sources = JSON.parse(readFileSync('tsconfig.json', 'utf8')).include.flatMap((folder) =>
  readdirSync(folder, { recursive: true })
    .filter((path) => /\.tsx?$/.test(path))
    .map((path) => `${folder}/${path}`),
);
const faults = sources.flatMap((path) => [...faultsIn(path)]);
console.log(faults.join('\n') || `Every switch on a type covers all ${KINDS.size} kinds.`);
process.exitCode = faults.length > 0 ? 1 : 0;
