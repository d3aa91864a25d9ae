import { Accepted, Before, Data, Email, Field, Min, standardSchema, t } from 'typed-requests';
import { showForm } from './form-view';

class SignUp extends Data {
  @Email() @Field(String) email!: string;
  @Min(8) @Field(String) password!: string;
  @Min(18) @Field(t.int) age!: number;
  @Before('2020-01-01') @Field(Date) born!: Date;
  @Accepted() @Field(Boolean) terms!: boolean;
}

showForm(standardSchema(SignUp), (data) => `${data instanceof SignUp} ${data.born.getUTCFullYear()} ${data.age + 1}`);
