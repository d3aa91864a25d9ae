// Serves pairs of routes that differ only in the validation, and prints its port.
import type { AddressInfo } from 'node:net';
import express from 'express';
import { handle } from 'typed-requests';
import { Order } from './contenders/typed-requests.js';

// One process serves both: two processes that run the same code can differ by more than validation costs.
const app = express().use(express.json());
const count = express.Router();
count.post('/plain', (req, res) => res.json({ lines: req.body.lines.length }));
count.post(
  '/validated',
  handle(Order, (order, _req, res) => res.json({ lines: order.lines.length })),
);
const echo = express.Router();
echo.post('/plain', (req, res) => res.json(req.body));
echo.post(
  '/validated',
  handle(Order, (order) => order, { returns: Order }),
);
app.use('/count', count).use('/echo', echo);
const server = app.listen(0, '127.0.0.1', () => console.log((server.address() as AddressInfo).port));
