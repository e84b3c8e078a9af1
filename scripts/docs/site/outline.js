// What stands where: the order of the manual, and which entry point and which task a symbol is listed under.
import { basename } from 'node:path';
import { CommentTag, DeclarationReflection, ReflectionFlag, ReflectionKind } from 'typedoc';
import { categoryOf, commentOf, declarationsOf, exportsOf } from './model.js';

/** A page that is not named here comes last among the topics. */
const manual = {
  Guide: ['getting-started', 'language', 'types', 'loops', 'fusion', 'libraries', 'examples', 'playground'],
  Topics: [
    'linear-algebra',
    'fft',
    'filters',
    'splines',
    'files',
    'segmentation',
    'labels',
    'edges-and-profiles',
    'rendering',
    'blocks',
    'fp',
    'cli',
  ],
  'Coming from': ['numpy', 'imaging-equivalents', 'blitz'],
  'What to expect': ['limits', 'performance', 'performance-tables', 'accuracy', 'compatibility', 'package'],
  'Working on ndfuse': ['architecture', 'contributing'],
};
const entryPoints = 'API';

/** Tasks in the order in which a program meets them. Others follow by name, and then those after the star. */
const tasks = [
  ...['Guide', 'Topics', entryPoints, 'Coming from', 'What to expect', 'Working on ndfuse'],
  ...['Arrays and expressions', 'Make', 'Describe', 'Read', 'Write', 'Views', 'Elementwise', 'Arithmetic', 'Compare'],
  ...['Logic and bits', 'Rounding and signs', 'Maths functions', 'Convert', 'Select', 'Reductions', 'Search'],
  ...['Notation', 'Neighbourhoods', 'Index', 'Arrange', 'Run', 'Inspect', 'Smoothing', 'Segmentation', 'Files'],
  ...['Transforms', 'Frequencies'],
  '*',
  ...['Options', 'Element types', 'Shapes', 'Errors', 'Other'],
];

/** `docs/files.md` is `files`, and `examples/README.md` is `examples`. */
export const pageNameOf = (page) =>
  basename(page.project.files.getReflectionPath(page).replace('/README.md', ''), '.md').toLowerCase();

/** Titles each page by its heading, and puts it in its part of the manual. */
export function namePages(project) {
  for (const page of project.documents ?? []) {
    const name = pageNameOf(page);
    page.frontmatter.category = Object.keys(manual).find((part) => manual[part].includes(name)) ?? 'Topics';
    const start = page.content.map(({ text }) => text).join('');
    page.name = /^# (.*)/.exec(start)?.[1].replaceAll('`', '') ?? name;
  }
}

/** What several entry points export is listed under the first of them alone. */
function listExportsOnce(project) {
  const placed = new Set();
  for (const module of project.children)
    for (const child of [...(module.children ?? [])]) {
      const target = child.isReference() ? child.getTargetReflectionDeep() : child;
      if (child !== target && child.name !== target.name) continue;
      if (child !== target) project.removeReflection(child);
      if (placed.has(target)) continue;
      placed.add(target);
      target.parent.removeChild(target);
      target.parent = module;
      module.addChild(target);
    }
}

/** `NdArray` repeats the methods of `Expr` where it could extend it, which is quicker to compile. One page lists them. */
function listMethodsOnce(project) {
  const main = project.children.find(({ name }) => name === 'ndfuse');
  const [expr, array] = ['Expr', 'NdArray'].map((name) => main.getChildByName([name]));
  for (const member of array.children.filter(({ name }) => expr.getChildByName([name])))
    project.removeReflection(member);
}

/** A constant that constructs the interface of its own name is a class to its users. */
function mergeClasses(project) {
  for (const constant of exportsOf(project).filter((each) => each.kindOf(ReflectionKind.Variable))) {
    const { name, parent, type } = constant;
    const instance = parent.children.find((each) => each.name === name && each.kindOf(ReflectionKind.Interface));
    const statics = parent.children.find((each) => each.name === type?.name);
    const constructor = statics?.getChildByName(['constructor']);
    if (!instance || !constructor) continue;
    const copy = new DeclarationReflection('constructor', ReflectionKind.Constructor, instance);
    // The overloads carry the `@signature` tags, and the constant says what the constructor does.
    copy.comment = constant.comment.clone();
    copy.comment.removeTags('@category');
    project.registerReflection(copy, undefined, undefined);
    instance.addChild(copy);
    instance.kind = ReflectionKind.Class;
    if (!instance.comment?.getTag('@example')) {
      instance.comment?.blockTags.push(...constant.comment.getTags('@example'));
      copy.comment.removeTags('@example');
    }
    for (const merged of [constant, statics]) project.removeReflection(merged);
  }
}

/** Private fields, brands, rows of tables, what every error has, and the interfaces that a public type is put together from. */
function hideMachinery(project) {
  for (const owner of exportsOf(project)) {
    const isError = owner.kindOf(ReflectionKind.Class) && owner.name.endsWith('Error');
    for (const member of [...(owner.children ?? [])]) {
      const isBrand = /^(#|\[)/.test(member.name) && !member.name.includes('iterator');
      const isCommon = isError && ['name', 'constructor'].includes(member.name) && !commentOf(member);
      if (isBrand || isCommon || member.flags.isPrivate || categoryOf(owner) === 'Lookup tables')
        project.removeReflection(member);
    }
    const bases = owner.extendedTypes?.filter((type) => type.reflection || type.package !== 'ndfuse');
    if (bases?.length > 0) owner.extendedTypes = bases;
    else {
      owner.extendedTypes = undefined;
      for (const member of owner.children ?? []) member.setFlag(ReflectionFlag.Inherited, false);
    }
  }
}

export function arrangeModules(project) {
  for (const module of project.children)
    module.comment?.blockTags.push(new CommentTag('@category', [{ kind: 'text', text: entryPoints }]));
  listExportsOnce(project);
  listMethodsOnce(project);
  mergeClasses(project);
  hideMachinery(project);
}

const rankIn = (list, item, otherwise) => (list.includes(item) ? list.indexOf(item) : otherwise);

export function orderCategories(project) {
  const pages = Object.values(manual).flat();
  const placeOf = (child) => (child.isDocument() ? rankIn(pages, pageNameOf(child), pages.length) : child.id);
  for (const owner of [project, ...project.children, ...declarationsOf(project)]) {
    const rank = ({ title }) => rankIn(tasks, title, tasks.indexOf('*'));
    owner.categories?.sort((a, b) => rank(a) - rank(b) || a.title.localeCompare(b.title));
    // Members keep the order of the source: add, sub, mul, div.
    if (!owner.kindOf(ReflectionKind.Module))
      for (const { children } of [...(owner.categories ?? []), ...(owner.groups ?? [])])
        children.sort((a, b) => placeOf(a) - placeOf(b));
  }
}
