//! The codec of every service. Two bytes on the wire can become a hundred in memory, so a message
//! is counted against the limits before it is decoded.

mod census;
mod shapes;

use std::marker::PhantomData;

use prost::bytes::Buf;
use prost::{Message, Name};
use tonic::Status;
use tonic::codec::{Codec, DecodeBuf, Decoder};
use tonic_prost::ProstCodec;

use crate::v1;

/// Encodes `T` and decodes `U`.
#[derive(Default)]
pub(crate) struct Bounded<T, U>(PhantomData<(T, U)>);

impl<T, U> Codec for Bounded<T, U>
where
    T: Message + Default + 'static,
    U: Message + Name + Default + 'static,
{
    type Encode = T;
    type Decode = U;
    type Encoder = <ProstCodec<T, U> as Codec>::Encoder;
    type Decoder = Self;

    fn encoder(&mut self) -> Self::Encoder {
        ProstCodec::<T, U>::default().encoder()
    }

    fn decoder(&mut self) -> Self {
        Self::default()
    }
}

impl<T, U: Message + Name + Default + 'static> Decoder for Bounded<T, U> {
    type Item = U;
    type Error = Status;

    fn decode(&mut self, buffer: &mut DecodeBuf<'_>) -> Result<Option<U>, Status> {
        let bytes = buffer.copy_to_bytes(buffer.remaining());
        decode(&bytes).map(Some).map_err(Status::invalid_argument)
    }
}

fn decode<U: Message + Name + Default>(bytes: &[u8]) -> Result<U, String> {
    census::check(&U::full_name(), bytes)?;
    U::decode(bytes).map_err(|error| error.to_string())
}

impl v1::ProblemDelivery {
    /// The problem, from whichever field holds it.
    pub fn into_problem(self) -> Result<v1::Problem, String> {
        match self.encoded_problem {
            Some(bytes) => decode(&bytes),
            None => Ok(self.problem.unwrap_or_default()),
        }
    }
}
