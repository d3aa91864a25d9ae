const form = document.querySelector('form');
const outcome = document.querySelector('#outcome');
const controls = [...form.elements].filter((control) => control.name);
const latestCheck = new Map();

// Everything from the server goes in through textContent, so that it stays text.
function withText(element, text) {
  element.textContent = text;
  return element;
}

function renderPost(post) {
  const article = document.querySelector('#post').content.cloneNode(true);
  const part = (selector) => article.querySelector(selector);
  withText(part('h3'), post.title);
  withText(part('.badge'), post.status).dataset.color = post.color;
  withText(part('time'), post.date).dateTime = post.date;
  withText(part('.author'), post.author ? `· ${post.author.name}` : '');
  withText(part('.text'), post.body);
  part('.tags').append(...post.tags.map(({ name }) => withText(document.createElement('li'), name)));
  if (post.coverUrl) part('img').src = post.coverUrl;
  else part('img').remove();
  return article;
}

async function showPosts() {
  const posts = await (await fetch('/posts')).json();
  document.querySelector('#posts').replaceChildren(...posts.map(renderPost));
  document.querySelector('#no-posts').hidden = posts.length > 0;
}

async function showAuthors() {
  const authors = await (await fetch('/authors')).json();
  form.elements.authorId.append(...authors.map(({ id, name }) => new Option(name, id)));
}

function formData({ withCover }) {
  const data = new FormData(form);
  const tags = data
    .get('tags')
    .split(',')
    .filter((name) => name.trim());
  data.delete('tags');
  for (const [index, name] of tags.entries()) data.append(`tags[${index}][name]`, name);
  if (!withCover) data.delete('cover');
  return data;
}

/** The errors by path, or undefined once the request has been accepted. */
async function send(body, headers = {}) {
  const response = await fetch('/posts', { method: 'POST', body, headers });
  if (response.ok) return undefined;
  const { message, errors } = await response.json();
  if (response.status === 413) return { cover: [message] };
  if (!errors) throw new Error(message);
  return errors;
}

function showErrors(control, errors = {}) {
  const own = Object.entries(errors).filter(([path]) => path.split('.')[0] === control.name);
  const [message = ''] = own.flatMap(([, messages]) => messages);
  withText(document.getElementById(`${control.name}-error`), message);
  control.setAttribute('aria-invalid', String(message !== ''));
}

function showFailure(error) {
  withText(outcome, `Something went wrong: ${error.message}`);
}

async function check(control) {
  const headers = { Precognition: 'true', 'Precognition-Validate-Only': control.name };
  const asking = send(formData({ withCover: control.name === 'cover' }), headers);
  latestCheck.set(control, asking);
  const errors = await asking;
  // A slow answer about an older value must not replace a newer one.
  if (latestCheck.get(control) === asking) showErrors(control, errors);
}

async function save() {
  latestCheck.clear();
  withText(outcome, '');
  const errors = await send(formData({ withCover: true }));
  for (const control of controls) showErrors(control, errors);
  if (errors) {
    form.querySelector('[aria-invalid="true"]')?.focus();
    withText(outcome, 'Not saved. Please check the marked fields.');
    return;
  }
  form.querySelector('button').focus();
  latestCheck.clear();
  form.reset();
  withText(outcome, 'Saved.');
  await showPosts();
}

for (const control of controls) {
  control.addEventListener(control.type === 'file' ? 'change' : 'blur', () => check(control).catch(showFailure));
}
form.addEventListener('submit', (event) => {
  event.preventDefault();
  save().catch(showFailure);
});
Promise.all([showAuthors(), showPosts()]).catch(showFailure);
