import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { useContainer } from 'class-validator';
import request from 'supertest';

/** A Nest application on Express with one global pipe, or with none. */
export async function start(pipe, metadata) {
  @Module(metadata)
  class AppModule {}
  const app = await NestFactory.create(AppModule, { logger: false, abortOnError: false });
  if (pipe) app.useGlobalPipes(pipe);
  const useOwnContainer = () => useContainer(app.select(AppModule), { fallbackOnErrors: true });
  await app.init();
  return Object.assign(request(app.getHttpServer()), { close: () => app.close(), useOwnContainer });
}
