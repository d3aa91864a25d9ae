import { UploadedFile } from '../files/uploaded-file.js';
import { wrongType } from '../wire/refusal.js';
import { defineKind } from './kind.js';

export const file = defineKind<UploadedFile>({
  sort: 'other',
  shorthand: () => UploadedFile,
  has: (value) => value instanceof UploadedFile,
  reader: () => (value) => (value instanceof UploadedFile ? value : wrongType),
  rule: () => ['file'],
  measure: ({ size }) => ({ unit: 'file', size: size / 1024 }),
  write: (value) => value.toJSON(),
  expected: () => 'an UploadedFile',
  lossy: 'An uploaded file',
  inputSchema: () => ({ type: 'string', format: 'binary', contentMediaType: 'application/octet-stream' }),
  outputSchema: () => ({
    type: 'object',
    properties: { originalname: { type: 'string' }, mimetype: { type: 'string' }, size: { type: 'integer' } },
    required: ['originalname', 'mimetype', 'size'],
  }),
});
