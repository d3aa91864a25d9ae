import { standardSchemaResolver } from '@hookform/resolvers/standard-schema';
import { createElement as h, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { useForm } from 'react-hook-form';

const FIELDS = { email: 'text', password: 'text', age: 'number', born: 'text', terms: 'checkbox' };

/** A sign-up form for any Standard Schema. It shows each field's error, and what `describe` says of valid data. */
export function showForm(schema, describe) {
  function Form() {
    const { register, handleSubmit, formState } = useForm({ resolver: standardSchemaResolver(schema) });
    const [result, setResult] = useState('');
    return h(
      'form',
      { onSubmit: handleSubmit((data) => setResult(describe(data))) },
      Object.entries(FIELDS).map(([name, type]) =>
        h(
          'p',
          { key: name },
          h('input', { type, 'aria-label': name, ...register(name, { valueAsNumber: type === 'number' }) }),
          h('span', { id: `${name}-error` }, formState.errors[name]?.message),
        ),
      ),
      h('button', { type: 'submit' }, 'Sign up'),
      h('output', null, result),
    );
  }
  createRoot(document.querySelector('main')).render(h(Form));
}
