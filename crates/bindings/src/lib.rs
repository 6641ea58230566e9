//! Conversions between JavaScript and Rust, shared by the WebAssembly modules.
//!
//! Bulk numbers come in as slices and settings as one object ([`settings`]). Results go out as a
//! vector or a [`record!`], always copied, so JavaScript never holds a view of module memory.

use js_sys::{Array, Float32Array, Int32Array, Object, Reflect, Uint8Array, Uint32Array};
pub use js_sys::{Float64Array, Function};
use leeway_numerics::{Error, Progress};
use serde::de::DeserializeOwned;
use wasm_bindgen::JsValue;

/// What an export returns. `?` converts a [`leeway_numerics::Error`].
pub type Outcome<T> = Result<T, Failure>;

/// An error on its way to JavaScript, where it is thrown as `{ leewayCode, message }`.
pub struct Failure {
    code: &'static str,
    message: String,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self { code: error.code(), message: error.to_string() }
    }
}

impl From<Failure> for JsValue {
    fn from(failure: Failure) -> Self {
        record! { leewayCode: failure.code, message: failure.message }
    }
}

/// Reads a settings object that TypeScript has already checked.
pub fn settings<T: DeserializeOwned>(value: JsValue) -> Outcome<T> {
    serde_wasm_bindgen::from_value(value).map_err(|error| Failure { code: "internal", message: error.to_string() })
}

/// Wraps the callback made by `kernelProgress` in TypeScript. If it throws, the work is cancelled.
pub fn progress(listener: Option<Function>) -> Progress<'static> {
    listener.map_or_else(Progress::silent, |listener| {
        Progress::new(move |share| listener.call1(&JsValue::NULL, &share.into()).map(drop).or(Err(Error::Cancelled)))
    })
}

/// An optional array argument, which JavaScript passes as an empty array when it is absent.
pub fn optional<T>(values: &[T]) -> Option<&[T]> {
    (!values.is_empty()).then_some(values)
}

/// Builds a plain object. Declare its shape with `#[wasm_bindgen(unchecked_return_type = "…")]`.
#[macro_export]
macro_rules! record {
    ($($name:ident: $value:expr),* $(,)?) => {
        $crate::object(&[$((stringify!($name), $crate::ToJs::to_js(&$value))),*])
    };
}

#[doc(hidden)]
pub fn object(fields: &[(&str, JsValue)]) -> JsValue {
    let object = Object::new();
    for (name, value) in fields {
        // Setting a field of a fresh plain object cannot fail.
        let _ = Reflect::set(&object, &JsValue::from_str(name), value);
    }
    object.into()
}

/// A value that can be a field of a [`record!`]. Vectors of numbers become typed arrays.
pub trait ToJs {
    fn to_js(&self) -> JsValue;
}

macro_rules! to_js {
    ($($type:ty => |$value:ident| $conversion:expr;)*) => {
        $(impl ToJs for $type {
            fn to_js(&self) -> JsValue {
                let $value = self;
                $conversion.into()
            }
        })*
    };
}

to_js! {
    f64 => |value| *value;
    u32 => |value| *value;
    usize => |value| *value as f64;
    bool => |value| *value;
    str => |value| value;
    String => |value| value.as_str();
    JsValue => |value| value.clone();
    [f64] => |values| Float64Array::from(values);
    [f32] => |values| Float32Array::from(values);
    [u32] => |values| Uint32Array::from(values);
    [i32] => |values| Int32Array::from(values);
    [u8] => |values| Uint8Array::from(values);
    [JsValue] => |values| values.iter().collect::<Array>();
}

impl<T> ToJs for Vec<T>
where
    [T]: ToJs,
{
    fn to_js(&self) -> JsValue {
        self.as_slice().to_js()
    }
}

impl<T: ToJs + ?Sized> ToJs for &T {
    fn to_js(&self) -> JsValue {
        (**self).to_js()
    }
}

impl<T: ToJs> ToJs for Option<T> {
    fn to_js(&self) -> JsValue {
        self.as_ref().map_or(JsValue::UNDEFINED, ToJs::to_js)
    }
}
