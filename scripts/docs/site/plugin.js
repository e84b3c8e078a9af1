// The typedoc plugin behind typedoc.json. CONTRIBUTING.md says what it asks of a comment.
import { Application, Converter, OptionDefaults, Renderer } from 'typedoc';
import { replaceSearch } from '../search/plugin.js';
import { checkComments } from './check.js';
import { linkNames } from './links.js';
import { addListings } from './listings.js';
import { arrangeModules, namePages, orderCategories } from './outline.js';
import { rewriteSignatures } from './signatures.js';
import { leadToPlayground, mendNavigationLinks, Router, Theme } from './theme.js';

// Typedoc's own listeners have priority 0 or less, and higher ones run earlier.
const first = 1000;
const last = -1000;

export function load(app) {
  app.on(Application.EVENT_BOOTSTRAP_END, () =>
    app.options.setValue('blockTags', [...OptionDefaults.blockTags, '@signature']),
  );
  app.converter.on(
    Converter.EVENT_RESOLVE_BEGIN,
    (context) => {
      namePages(context.project);
      arrangeModules(context.project);
      rewriteSignatures(context);
      checkComments(context);
    },
    first,
  );
  app.converter.on(
    Converter.EVENT_RESOLVE_END,
    ({ project }) => {
      orderCategories(project);
      linkNames(project);
      addListings(project);
    },
    last,
  );
  app.renderer.defineTheme('ndfuse', Theme);
  app.renderer.defineRouter('ndfuse', Router);
  app.renderer.on(Renderer.EVENT_END_PAGE, (page) => {
    mendNavigationLinks(page, app.options.getValue('navigationLinks'));
    leadToPlayground(page);
  });
  replaceSearch(app);
}
