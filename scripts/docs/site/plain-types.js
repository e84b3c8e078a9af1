// Turns the syntax of a type into a typedoc type, without what only steers the compiler:
//   Ok<Broadcast<S, R>, NoInfer<Expr<T, N, Extract<DropAxis<S, A>, Dims<N>>>>>   becomes   Expr<T, N>
import * as td from 'typedoc';
import ts from 'typescript';

/** Wrappers, each with the index of the type argument that it stands for. */
const transparent = {
  NoInfer: 0,
  Extract: 0,
  Readonly: 0,
  Ok: 1,
  KeptOr: 2,
  OfRank: 0,
  Plain: 0,
  Joint: 1,
  WithSelf: 0,
};
/** Types that compute a result, each with the plainer one that is shown, and the arguments that this takes over. */
const plainer = {
  AnyOf: ['Expr', 0, 1, 2],
  CheckedAxis: ['Axis', 1],
  CheckedPerAxis: ['PerAxis', 0],
  Shaped: ['Expr', 0],
  ShapedArray: ['NdArray', 0],
  WithoutAxis: ['Expr', 0],
  ExprOf: ['Expr'],
};
/** What a reader expects where the trailing type arguments are left out. */
const usualBounds = new Set(['Rank', 'Dims', 'Elem']);

/** A part that only the compiler can work out. Whatever holds it does without it, or is itself computed. */
export const computed = undefined;
const allPlain = (types, make) => (types.includes(computed) ? computed : make(types));
const distinct = (types) => [...new Map(types.map((type) => [String(type), type])).values()];

function joined(Kind, parts) {
  const flat = parts.flatMap((part) => (part instanceof Kind ? part.types : [part]));
  const kept = distinct(flat.filter((part) => part !== computed && String(part) !== 'never'));
  return kept.length > 1 ? new Kind(kept) : kept[0];
}

/** The scope within a generic declaration that is given these type arguments. */
export function scopeInside(declaration, typeArguments = [], scope = { bound: new Map() }) {
  const inner = { ...scope, bound: new Map(), inside: [...(scope.inside ?? []), declaration] };
  declaration.typeParameters?.forEach(({ name, default: usual }, i) =>
    inner.bound.set(name.text, typeArguments[i] ? { node: typeArguments[i], scope } : { node: usual, scope: inner }),
  );
  return inner;
}

export class PlainTypes {
  /** `resolve(identifier)` gives `{ reflection }` for a public type, or `{ alias }` for a private type alias. */
  constructor(project, resolve) {
    Object.assign(this, { project, resolve });
  }

  /**
   * In a scope, `bound` maps type parameters to `{ node, scope }`, `owner` is the parent of new reflections, and `inside`
   * lists the aliases that are being written out.
   */
  convert(node, scope) {
    if (!node) return computed;
    const inner = (child) => this.convert(child, scope);
    if (ts.isParenthesizedTypeNode(node)) return inner(node.type);
    if (ts.isTypeReferenceNode(node)) return this.reference(node, scope);
    if (ts.isUnionTypeNode(node)) return allPlain(node.types.map(inner), (parts) => joined(td.UnionType, parts));
    if (ts.isConditionalTypeNode(node)) return this.guarded(node, scope);
    if (ts.isIntersectionTypeNode(node)) return joined(td.IntersectionType, node.types.map(inner));
    if (ts.isArrayTypeNode(node)) return allPlain([inner(node.elementType)], ([item]) => new td.ArrayType(item));
    if (ts.isTupleTypeNode(node)) return allPlain(node.elements.map(inner), (items) => new td.TupleType(items));
    if (ts.isRestTypeNode(node)) return allPlain([inner(node.type)], ([list]) => new td.RestType(list));
    if (ts.isNamedTupleMember(node))
      return allPlain(
        [inner(node.type)],
        ([type]) => new td.NamedTupleMember(node.name.text, !!node.questionToken, type),
      );
    if (ts.isTypeOperatorNode(node))
      return node.operator === ts.SyntaxKind.ReadonlyKeyword ? inner(node.type) : computed;
    if (ts.isTypePredicateNode(node))
      return new td.PredicateType(node.parameterName.getText(), !!node.assertsModifier, inner(node.type));
    if (ts.isTypeLiteralNode(node) || ts.isFunctionTypeNode(node)) return this.literal(node, scope);
    if (ts.isLiteralTypeNode(node) || ts.isToken(node) || ts.isThisTypeNode(node))
      return ts.isStringLiteral(node.literal ?? node)
        ? new td.LiteralType(node.literal.text)
        : new td.IntrinsicType(node.getText());
    return computed;
  }

  /** A condition that only refuses, with a message or `never`, stands for what it lets through. */
  guarded({ extendsType, trueType, falseType }, scope) {
    const refuses = (branch) => /^(never$|`|'.* )/.test(branch.getText());
    const [passed, ...others] = [trueType, falseType].filter((branch) => !refuses(branch));
    return passed && others.length === 0 && !/\binfer /.test(extendsType.getText())
      ? this.convert(passed, scope)
      : computed;
  }

  reference({ typeName, typeArguments = [] }, scope) {
    const name = typeName.getText();
    const bound = scope.bound.get(name);
    if (bound) return this.convert(bound.node, { ...bound.scope, owner: scope.owner });
    if (name in transparent) return this.convert(typeArguments[transparent[name]], scope);
    if (name === 'Seen' || name === 'Hint') return new td.IntrinsicType('never');
    if (name === 'CheckedIndex' || name === 'Ranged') return new td.IntrinsicType('number');
    if (name === 'Flattened') return new td.TupleType([new td.IntrinsicType('number')]);
    if (name in plainer) {
      const [shown, ...taken] = plainer[name];
      const given = taken.map((index) => typeArguments[index]);
      return this.named(shown, this.resolve(shown).reflection, given, scope);
    }
    const { reflection, alias } = this.resolve(typeName);
    if (!alias) return this.named(name, reflection, typeArguments, scope);
    if (scope.inside?.includes(alias)) return computed;
    return this.convert(alias.type, scopeInside(alias, typeArguments, scope));
  }

  named(name, reflection, argumentNodes, scope) {
    const given = argumentNodes.map((node) => this.convert(node, scope));
    const shown = given.includes(computed) ? given.slice(0, given.indexOf(computed)) : given;
    const canGo = (i) => reflection?.typeParameters?.[i]?.default;
    const isNoise = (type) => usualBounds.has(type.name) || type.reflection?.isShapeProgram;
    while (shown.length > 0 && canGo(shown.length - 1) && isNoise(shown.at(-1))) shown.pop();
    if (shown.length < given.length && !canGo(shown.length)) return computed;
    const type = reflection
      ? td.ReferenceType.createResolvedReference(name, reflection, this.project)
      : td.ReferenceType.createBrokenReference(name, this.project);
    type.typeArguments = shown.length > 0 ? shown : undefined;
    return type;
  }

  literal(node, scope) {
    const holder = new td.DeclarationReflection('__type', td.ReflectionKind.TypeLiteral, scope.owner);
    if (ts.isFunctionTypeNode(node)) {
      const signature = this.signature(node, holder, scope);
      holder.signatures = [signature];
      return signature ? new td.ReflectionType(holder) : computed;
    }
    for (const member of node.members.filter((each) => each.name && each.type?.kind !== ts.SyntaxKind.NeverKeyword)) {
      const property = new td.DeclarationReflection(member.name.getText(), td.ReflectionKind.Property, holder);
      property.type = this.convert(member.type, { ...scope, owner: property });
      if (property.type === computed) return computed;
      property.setFlag(td.ReflectionFlag.Optional, !!member.questionToken);
      const text = ts.getTextOfJSDocComment(ts.getJSDocCommentsAndTags(member)[0]?.comment);
      if (text) property.comment = new td.Comment([{ kind: 'text', text }]);
      holder.addChild(property);
    }
    return holder.children ? new td.ReflectionType(holder) : computed;
  }

  /** A type parameter that occurs once says no more than its bound, which then takes its place. */
  signature(node, parent, outer = {}) {
    const bound = new Map(outer.bound);
    let open = [...(node.typeParameters ?? [])];
    for (const { name } of open) bound.delete(name.text);
    // What a method takes from `this` reads as a type parameter of its owner.
    const receiver = node.parameters.find(({ name }) => name.getText() === 'this');
    open = open.filter(({ name }) => !wordsOf(receiver?.getText()).includes(name.text));
    for (;;) {
      const signature = this.signatureIn(node, parent, { ...outer, bound });
      if (!signature) return computed;
      const words = [...signature.parameters, signature].flatMap(({ type }) => wordsOf(type));
      const lone = open.filter(({ name }) => words.filter((word) => word === name.text).length < 2);
      const replaced = lone.filter((each) => each.constraint && words.includes(each.name.text));
      if (replaced.length === 0) {
        const used = open.filter(({ name }) => words.includes(name.text));
        signature.typeParameters = used.map((each) => this.typeParameter(each, signature, bound));
        return signature;
      }
      for (const { name, constraint } of replaced) bound.set(name.text, { node: constraint, scope: { bound } });
      open = open.filter((each) => !replaced.includes(each));
    }
  }

  typeParameter({ name, constraint }, owner, bound) {
    const parameter = new td.TypeParameterReflection(name.text, owner);
    const type = constraint && this.convert(constraint, { bound, owner });
    if (!usualBounds.has(type?.name)) parameter.type = type;
    return parameter;
  }

  signatureIn(node, parent, scope) {
    const isConstructor = parent.kindOf(td.ReflectionKind.Constructor);
    const kind = isConstructor ? td.ReflectionKind.ConstructorSignature : td.ReflectionKind.CallSignature;
    const owner = new td.SignatureReflection(isConstructor ? parent.parent.name : parent.name, kind, parent);
    owner.parameters = node.parameters
      .filter(({ name }) => !['this', 'gate'].includes(name.getText()))
      .map(({ name, type, questionToken, initializer, dotDotDotToken }) => {
        const parameter = new td.ParameterReflection(
          name.text ?? type?.typeName?.text?.toLowerCase() ?? 'options',
          td.ReflectionKind.Parameter,
          owner,
        );
        parameter.type = type ? this.convert(type, { ...scope, owner: parameter }) : this.typeOfDefault(initializer);
        parameter.setFlag(td.ReflectionFlag.Optional, !!(questionToken ?? initializer));
        parameter.setFlag(td.ReflectionFlag.Rest, !!dotDotDotToken);
        return parameter;
      });
    owner.type =
      isConstructor && !node.type
        ? this.named(owner.name, parent.parent, [], scope)
        : this.convert(node.type, { ...scope, owner });
    return [...owner.parameters, owner].some(({ type }) => type === computed) ? computed : owner;
  }

  typeOfDefault(initializer) {
    if (!initializer) return new td.IntrinsicType('unknown');
    if (ts.isStringLiteral(initializer)) return new td.IntrinsicType('string');
    const text = initializer.getText();
    if (text === 'true' || text === 'false') return new td.IntrinsicType('boolean');
    return Number.isNaN(Number(text)) ? computed : new td.IntrinsicType('number');
  }
}

/** The names in a type. */
export const wordsOf = (type) => String(type).match(/\w+/g) ?? [];
