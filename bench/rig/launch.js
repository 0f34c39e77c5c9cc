// Stands in for Vercel's launcher: it imports the built function and serves it.
import { createServer } from 'node:http';

const { default: handler } = await import(process.argv[2]);
createServer(handler).listen(process.env.PORT, '127.0.0.1', () => console.log('listening'));
