// Typedoc's theme, but a function shows its signatures together, and does not repeat their parameters.
import { DefaultTheme, DefaultThemeRenderContext, JSX, KindRouter } from 'typedoc';
import { pageNameOf } from './outline.js';

const element = JSX.createElement;
const nothing = () => element(JSX.Fragment, null);

/** The parameters that have a comment, and the commented properties of those that are written out as objects. */
function describedParameters(signatures) {
  const described = new Map();
  for (const parameter of signatures.flatMap(({ parameters }) => parameters ?? [])) {
    if (parameter.comment) described.set(parameter.name, parameter);
    for (const part of parameter.type.types ?? [parameter.type])
      for (const property of part.declaration?.children ?? [])
        if (property.comment) described.set(`${parameter.name}.${property.name}`, property);
  }
  return [...described];
}

class RenderContext extends DefaultThemeRenderContext {
  #plain = { typeParameters: this.typeParameters, reflectionPreview: this.reflectionPreview };

  memberSignatures = ({ signatures }) => {
    const titles = signatures.map((signature) =>
      element('div', { class: 'tsd-signature', id: this.getAnchor(signature) }, this.memberSignatureTitle(signature)),
    );
    const described = signatures.find(({ comment }) => comment) ?? signatures[0];
    const returns = described.comment?.getTag('@returns');
    const entry = (name, body) => [element('dt', null, name), element('dd', null, body)];
    const entries = [
      ...describedParameters(signatures).map(([name, each]) =>
        entry(element('code', null, name), this.commentSummary(each)),
      ),
      ...(returns ? [entry('Returns', this.displayParts(returns.content))] : []),
    ];
    return element(
      'div',
      { class: 'callable' },
      titles,
      this.commentSummary(described),
      entries.length > 0 && element('dl', { class: 'parameters' }, entries),
      this.commentTags(described),
    );
  };

  /** "Inherited from" would name private interfaces. */
  memberSources = nothing;
  /** The preview and the signatures show them. */
  typeParameters = (parameters) =>
    parameters.some(({ comment }) => comment) ? this.#plain.typeParameters(parameters) : nothing();
  /** A long interface is better met in its index, by task. */
  reflectionPreview = (reflection) =>
    reflection.children?.length > 20 ? nothing() : this.#plain.reflectionPreview(reflection);
}

export class Theme extends DefaultTheme {
  getRenderContext(page) {
    return new RenderContext(this.router, this, page, this.application.options);
  }
}

/** The address of a page of the manual comes from its file, and so stays when its heading changes. */
export class Router extends KindRouter {
  getIdealBaseName(reflection) {
    if (!reflection.isDocument()) return super.getIdealBaseName(reflection);
    const { listingOf } = reflection.frontmatter;
    return listingOf ? `source/${listingOf}` : `manual/${pageNameOf(reflection)}`;
  }

  /** A type parameter has no entry of its own to link to. */
  buildAnchors(target, page) {
    if (!target.isTypeParameter()) super.buildAnchors(target, page);
  }
}

const pathToTop = (page) => '../'.repeat(page.url.split('/').length - 1);

/** Typedoc writes `navigationLinks` as they are, whatever the folder of the page. */
export function mendNavigationLinks(page, links) {
  const up = pathToTop(page);
  for (const [label, url] of Object.entries(links))
    page.contents = page.contents.replaceAll(new RegExp(`href="${url}"(?=[^>]*>${label}<)`, 'g'), `href="${up}${url}"`);
}

/** As Markdown, a link to `playground.md#opening-it` says how to start the playground. In the site, it opens it. */
export function leadToPlayground(page) {
  page.contents = page.contents.replaceAll(
    /href="[^"]*\bplayground\.html#opening-it"/g,
    `href="${pathToTop(page)}playground/index.html"`,
  );
}
