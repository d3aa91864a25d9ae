import 'typed-requests';
import { Transform, Type } from 'class-transformer';
import { IsDate, IsEmail, IsInt, Min, MinLength } from 'class-validator';
import { Rule, standardSchema } from 'typed-requests';
import { jsonSchemaOf } from 'typed-requests/openapi';
import { showForm } from './form-view';

class SignUp {
  @Transform(({ value }) => value.toUpperCase()) @IsEmail() email!: string;
  @MinLength(8) password!: string;
  @IsInt() @Min(18) age!: number;
  @Rule('before:2020-01-01') @Type(() => Date) @IsDate() born!: Date;
  @Rule('boolean|accepted') terms!: boolean;
}

showForm(
  standardSchema(SignUp),
  (data) => `${data.email} ${Object.keys(jsonSchemaOf(SignUp).properties as object).length}`,
);
