import 'reflect-metadata';
import { Type } from 'class-transformer';
import {
  ArrayMaxSize,
  IsArray,
  IsBoolean,
  IsEmail,
  IsIn,
  IsInt,
  IsNumber,
  IsOptional,
  IsString,
  Length,
  Max,
  MaxLength,
  Min,
  ValidateNested,
} from 'class-validator';
import type { OtherField } from '../workloads.js';

export class SignUp {
  @IsString() @Length(2, 50) name!: string;
  @IsEmail() email!: string;
  @IsString() @Length(8, 100) password!: string;
  @IsInt() @Min(18) @Max(120) age!: number;
  @IsBoolean() newsletter!: boolean;
  @IsOptional() @IsString() @MaxLength(20) referral?: string;
}

class Line {
  @IsString() @Length(3, 20) sku!: string;
  @IsInt() @Min(1) @Max(999) quantity!: number;
  @IsNumber() @Min(0) price!: number;
}

export class Order {
  @IsString() @Length(3, 40) reference!: string;
  @IsIn(['new', 'paid', 'sent']) status!: string;
  @IsNumber() @Min(0) total!: number;
  @IsBoolean() gift!: boolean;
  @IsOptional() @IsString() @MaxLength(200) note?: string;
  @IsArray() @ValidateNested({ each: true }) @Type(() => Line) lines!: Line[];
}

export class Search {
  @IsString() @Length(1, 100) q!: string;
  @Type(() => Number) @IsInt() @Min(1) @Max(1000) page!: number;
  @Type(() => Number) @IsInt() @Min(1) @Max(100) perPage!: number;
  @IsIn(['asc', 'desc']) sort!: string;
}

export function otherDto(fields: readonly OtherField[]): new () => object {
  class Other {}
  for (const { name, kind, max, optional } of fields) {
    const decorators = {
      text: [IsString(), MaxLength(max)],
      integer: [IsInt(), Max(max)],
      flag: [IsBoolean()],
      list: [IsArray(), ArrayMaxSize(max), IsString({ each: true })],
    }[kind];
    for (const decorate of optional ? [IsOptional(), ...decorators] : decorators) decorate(Other.prototype, name);
  }
  return Other;
}
