import { join } from 'node:path';
import express, { type Express } from 'express';
import swaggerUiPath from 'swagger-ui-dist/absolute-path.js';
import { errorHandler, handle, sqlLookup, typedRequests, verifyEncoding } from 'typed-requests';
import { de, es, fr } from 'typed-requests/locales';
import { openApi } from 'typed-requests/openapi';
import type { DataSource } from 'typeorm';
import { Author } from './entities.js';
import { postRoutes } from './posts.js';
import { signInRoutes } from './sign-in.js';
import { AuthorView } from './views.js';

export function createApp(database: DataSource): Express {
  const lookup = sqlLookup({ dialect: 'sqlite', query: (sql, values) => database.query(sql, values) });
  const app = express();

  app.use((_req, res, next) => {
    res.set('X-Content-Type-Options', 'nosniff');
    next();
  });
  app.use(express.json({ verify: verifyEncoding }), express.urlencoded({ verify: verifyEncoding }));
  app.use(typedRequests({ lookup, locales: { de, es, fr }, trim: true, precognition: true, warnings: 'throw' }));

  app.use('/posts', postRoutes());
  app.use(signInRoutes());
  app.get(
    '/authors',
    handle(() => Author.find(), {
      returns: [AuthorView],
      precognition: false,
      openapi: { summary: 'List the authors' },
    }),
  );

  const securitySchemes = { token: { type: 'http', scheme: 'bearer' } };
  const document = openApi(app, { title: 'Blog', version: '1.0.0' }, { securitySchemes });
  app.get('/openapi.json', (_req, res) => res.json(document));
  app.get('/docs', (_req, res) => res.sendFile('docs.html', { root: join(__dirname, 'public') }));
  app.use('/docs/assets', express.static(swaggerUiPath(), { index: false }));
  app.use(express.static(join(__dirname, 'public')));

  app.use(errorHandler());
  return app;
}
