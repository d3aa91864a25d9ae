import 'typed-requests';
import { IntersectionType, OmitType, PartialType } from '@nestjs/mapped-types';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { defaultMetadataStorage } from 'class-transformer/cjs/storage.js';
import * as validator from 'class-validator';
import {
  Allow,
  IsDefined,
  IsInt,
  IsOptional,
  IsString,
  ValidateIf,
  ValidateNested,
  ValidatePromise,
} from 'class-validator';
import { Field, Hidden, Max, PartialOf, Rule, t, validateBody } from 'typed-requests';
import { expect, onTestFinished, test } from 'vitest';
import { classWith, valid } from '../support/check';
import { redeclared } from '../support/pair';
import { warningsOf } from '../support/warnings';

const same = ({ value }) => value;
const odd = (options): any => options;
const Pet = classWith({ name: IsString() });
class Dog extends Pet {}
IsInt()(Dog.prototype, 'tricks');
const discriminator = { property: 'kind', subTypes: [{ name: 'dog', value: Dog }] };

function reportOn(Class): string | undefined {
  try {
    validateBody(Class, { warnings: 'throw' });
  } catch (error: any) {
    return `${error.code} ${error.message}`;
  }
}

const recorded = (record) => (prototype, propertyName) =>
  validator.getMetadataStorage().addValidationMetadata({ target: prototype.constructor, propertyName, ...record });

test.each([
  [ValidatePromise(), /^unclaimed Subject\.a: @ValidatePromise/],
  [recorded({ type: 'futureValidation' }), /^unclaimed Subject\.a: .*"futureValidation"/],
  [recorded({ type: 'whitelistValidation', severity: 0 }), /^option-not-used Subject\.a: .*"severity"/],
  [IsInt({ context: { code: 1 } }), /"context" of class-validator's isInt/],
  [IsOptional({ each: true }), /"each" of class-validator's isOptional/],
  [ValidateIf(() => true, { validateIf: () => true }), /"validateIf"/],
  [Expose({ since: 2 }), /^option-not-used Subject\.a: .*"since" of @Expose.*groups/],
  [Transform(same, { until: 0 }), /"until" of @Transform/],
  [Expose(odd({ group: ['admin'] })), /"group" of @Expose.*"groups"/],
  [Exclude(odd({ groups: ['admin'] })), /"groups" of @Exclude/],
  [Type(() => String, { keepDiscriminatorProperty: true }), /"keepDiscriminatorProperty" of @Type/],
  [[Exclude(), Transform(same)], /^unclaimed Subject\.a: Its @Transform never runs/],
  [[Exclude({ toPlainOnly: true }), Transform(same, { toPlainOnly: true })], /@Transform never runs/],
  [[Exclude({ toClassOnly: true }), Transform(same, { toClassOnly: true })], /@Transform never runs/],
])('what no reader claims is reported (%#)', (decorators, message) => {
  expect(reportOn(classWith({ a: [decorators, IsString()].flat() }))).toMatch(message);
});

test.each([
  [[Type(() => Pet, { discriminator: odd({ ...discriminator, fallback: Pet }) })], /"fallback"/],
  [[Type(() => Dog), Field(Pet)], /@Type names Dog/],
  [[Type(() => Dog), Field([t.unknown])], /@Type names Dog/],
  [[Type(() => Pet, { discriminator }), Field(Pet)], /@Type names Dog/],
])('so is a part of @Type that cannot act (%#)', (a, message) => {
  expect(reportOn(classWith({ a }))).toMatch(message);
});

test('so is what a decorator of the class leaves without effect', () => {
  const exposed = [Expose(), IsString()];
  expect(reportOn(classWith({ a: exposed }, Exclude({ toPlainOnly: true })))).toMatch(/Subject: .*@Exclude on a class/);
  expect(reportOn(classWith({ a: exposed, b: Transform(same) }, Exclude()))).toMatch(/Subject\.b: Its @Transform/);
});

test('so is a @Transform on a getter, unless that is written', () => {
  const withGetter = (...decorators) => {
    const Class = classWith({ a: IsString(), b: decorators });
    Object.defineProperty(Class.prototype, 'b', { get: () => 1 });
    return reportOn(Class);
  };
  expect(withGetter(Transform(same))).toMatch(/@Transform never runs/);
  expect(withGetter(Expose(), Transform(same, { toClassOnly: true }))).toMatch(/@Transform never runs/);
  expect(withGetter(Expose(), Transform(same))).toBeUndefined();
});

test('so is a part of the store that no version has yet', () => {
  const Class = classWith({ a: IsString() });
  defaultMetadataStorage._futureMetadatas = new Map([[Class, ['a']]]);
  onTestFinished(() => void delete defaultMetadataStorage._futureMetadatas);
  expect(reportOn(Class)).toMatch(/"_futureMetadatas"/);
  expect(reportOn(classWith({ a: IsString() }))).toBeUndefined();
});

test.each([IsString(), Type(() => Number), Transform(same), Exclude()])(
  'so is a decorator on a static member (%#)',
  (decorate) => {
    const Class = Object.assign(classWith({ a: IsString() }), { limit: 1 });
    decorate(Class, 'limit');
    expect(reportOn(Class)).toMatch(/^unclaimed Subject: .*static member "limit"/);
    expect(reportOn(classWith({ limit: IsInt() }))).toBeUndefined();
  },
);

test.each([Max(5), Hidden()])("so is a decorator of ours that NestJS's mapped types leave behind (%#)", (ours) => {
  const Source = classWith({ a: [IsString(), ours], b: IsString() });
  expect(reportOn(PartialType(Source))).toMatch(/^unclaimed .*from Subject without .*"a".*PartialOf/);
  expect([PartialOf(Source), OmitType(Source, ['a'] as never)].map(reportOn)).toEqual([undefined, undefined]);
});

test('it is one warning, and the class works as before', async () => {
  const Class = classWith({ versioned: [Expose({ since: 2 }), IsString()] });
  const warnings = await warningsOf(() => {
    validateBody(Class);
    expect(valid(Class, { versioned: 'x' }, { groups: ['any'] })).toEqual({ versioned: 'x' });
  });
  expect(warnings.map(({ code }) => code)).toEqual(['option-not-used']);
});

test('ordinary DTOs give no warning', () => {
  const every = { each: true, groups: ['a'], always: true, message: 'No', validateIf: () => true };
  const Base = Object.assign(
    classWith({
      a: [Transform(same), IsString()],
      tags: [IsOptional({ groups: ['a'], message: 'No', each: false }), IsString(every), IsDefined(every)],
      any: [Allow(), ValidateIf(() => true, { always: true })],
      pets: [ValidateNested(every), Type(() => Pet, { discriminator, keepDiscriminatorProperty: true })],
      pet: [ValidateNested(), Type(() => Pet), Field([Dog])],
      born: [Type(() => Date), Field(Date)],
      password: [Exclude({ toPlainOnly: true }), Transform(same), IsString()],
      role: [Expose({ name: 'user_role', groups: ['admin'] }), Transform(same, { groups: ['admin'] }), IsString()],
      name: [Expose(), IsString(), Field(String)],
      length: [Exclude()],
    }),
    { role: 'static' },
  );
  const Without = redeclared(Base, Exclude());
  const Closed = classWith({ a: [Expose(), Transform(same), IsString()] }, Exclude());
  const derived = [PartialType(Without), OmitType(Base, ['tags'] as never), IntersectionType(Base, Pet)];
  expect([Base, Without, Closed, ...derived].map(reportOn).filter(Boolean)).toEqual([]);
});

test("a rule whose type takes the place of @Type's class is reported", () => {
  const Class = classWith({ a: [IsString(), ValidateNested(), Type(() => Pet)], b: Field(String) });
  const Ours = classWith({ a: [Rule('string'), ValidateNested(), Type(() => Pet)] });
  for (const each of [Class, Ours]) expect(reportOn(each)).toMatch(/^overruled Subject\.a: @Type names/);
});
